// Merges the $tools of $corpus as Chiarcos (2010, section 3.2) does. They are a list, or in a form a
// text with commas; each is the label of a column of tokens whose tagset has been detected, or several
// joined by +. A row per distinct combination: the tools' `tags`, how many `tokens` have it,
// and the descriptions that are `merged` from them.
MATCH (corpus:Corpus:Annograph {name: $corpus})
WITH corpus, COLLECT {
  MATCH (corpus)-[:HAS_LAYER]->()-[:HAS_COLUMN]->(column:Column {target: 'terminal'})
  WHERE column.model IS NOT NULL RETURN column
} AS known
WITH *, reduce(names = [], given IN [] + $tools | names +
  CASE WHEN given IN [c IN known | c.label] THEN [given]
       ELSE [name IN split(given, ',') | trim(name)] END) AS named
WITH corpus, [tool IN named |
  [label IN CASE WHEN tool IN [c IN known | c.label] THEN [tool] ELSE split(tool, '+') END |
    head([c IN known WHERE c.label = label])]] AS tools
WHERE all(tool IN tools WHERE all(column IN tool WHERE column IS NOT NULL))

// The descriptions are numbered in the order in which they win ties: the general first, then by name.
CALL (tools) {
  UNWIND tools AS tool
  UNWIND tool AS column
  MATCH (column)-[:HAS_HIT]->(:HIT)-[:MATCHES]->(tag:TAG)
  WITH DISTINCT tag
  MATCH (tag)-[d:DESCRIBES]->(concept:CLASS)
  WITH DISTINCT d.property AS property, concept
  WITH property, concept,
       COLLECT { MATCH (concept)-[:SUBCLASS_OF*0..]->(above) RETURN DISTINCT above } AS lineage
  ORDER BY size(lineage), property, concept.name
  RETURN collect({property: property, concept: concept, lineage: lineage}) AS descriptions
}
// Two values of one property are consistent only if one lies below the other.
WITH corpus, tools, descriptions, [a IN descriptions | [n IN range(0, size(descriptions) - 1)
  WHERE a.property = descriptions[n].property AND NOT a.concept IN descriptions[n].lineage
    AND NOT descriptions[n].concept IN a.lineage]] AS rivals

CALL (corpus, tools, descriptions) {
  WITH corpus.left AS first, corpus.right AS last, [tool IN tools | [c IN tool | c.key]] AS keys
  MATCH (token:Terminal) WHERE token.left >= first AND token.left <= last
  WITH [tool IN keys | [key IN tool | token[key]]] AS combination, count(*) AS tokens
  UNWIND range(0, size(tools) - 1) AS tool
  WITH tool, combination[tool] AS values, collect([combination, tokens]) AS uses
  // What the tool says with these values: each of n alternatives gives 1/n to its descriptions.
  CALL (tools, descriptions, tool, values) {
    UNWIND range(0, size(values) - 1) AS place
    WITH place, tools[tool][place].id AS id, values[place] AS value ORDER BY place
    WITH place, COLLECT {
      MATCH (:HIT:Annograph {column: id, value: value})-[m:MATCHES]->(tag:TAG)
      WITH m.alternative AS alternative,
           collect([(tag)-[d:DESCRIBES]->(c) | [d.property, c, d.weight * m.share]]) AS parts
      RETURN reduce(whole = [], part IN parts | whole + part) ORDER BY alternative
    } AS listed ORDER BY place
    WITH collect(listed) AS found
    WITH [own IN found | CASE own WHEN [] THEN [[]] ELSE own END] AS columns
    // Columns with equally many alternatives list them in step; otherwise any go together.
    WITH CASE WHEN all(own IN columns WHERE size(own) = size(columns[0]))
      THEN [n IN range(0, size(columns[0]) - 1) | reduce(r = [], own IN columns | r + own[n])]
      ELSE reduce(rs = [[]], own IN columns | reduce(more = [], r IN rs | more + [o IN own | r + o]))
    END AS readings
    UNWIND range(0, size(readings) - 1) AS reading
    UNWIND readings[reading] AS said
    WITH reading, said[0] AS property, said[1] AS concept, max(said[2] / size(readings)) AS support
    WITH property, concept, sum(support) AS support
    RETURN collect([head([n IN range(0, size(descriptions) - 1)
      WHERE descriptions[n].concept = concept AND descriptions[n].property = property]), support]) AS analysis
  }
  UNWIND uses AS use
  RETURN use[0] AS combination, use[1] AS tokens, collect(analysis) AS ballot
}

// begin vote
// The votes are added up. From the best down, each is kept unless a rival of it was kept before.
CALL (ballot) {
  UNWIND ballot AS analysis
  UNWIND analysis AS vote
  WITH vote[0] AS description, round(sum(vote[1]), 7) AS score
  ORDER BY score DESC, description
  RETURN collect([description, score]) AS ranking
}
WITH *, reduce(kept = [], scored IN ranking |
  CASE WHEN any(earlier IN kept WHERE earlier IN coalesce(rivals[scored[0]], [])) THEN kept
       ELSE kept + scored[0] END) AS kept
// end vote

RETURN [values IN combination | CASE WHEN any(value IN values WHERE value IS NOT NULL) THEN
         substring(reduce(joined = '', value IN values | joined + '+' + coalesce(value, '_')), 1)
       END] AS tags,
       tokens,
       COLLECT {
         UNWIND kept AS number
         WITH descriptions[number] AS d
         RETURN CASE d.property WHEN d.concept.property THEN d.concept.name
                ELSE d.property + '(' + d.concept.name + ')' END AS name
         ORDER BY name
       } AS merged
ORDER BY tokens DESC, tags
