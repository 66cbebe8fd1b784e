"""A tiny OLiA: a reference model, and a tagset with every kind of match."""

OLIA = "http://purl.org/olia/"

REFERENCE = """
<owl:Class rdf:about="olia-top.owl#MorphosyntacticCategory"/>
<owl:Class rdf:about="olia-top.owl#CaseFeature"/>
<owl:Class rdf:about="olia.owl#Noun">
  <rdfs:subClassOf rdf:resource="olia-top.owl#MorphosyntacticCategory"/></owl:Class>
<owl:Class rdf:about="olia.owl#Verb">
  <rdfs:subClassOf rdf:resource="olia-top.owl#MorphosyntacticCategory"/></owl:Class>
<owl:Class rdf:about="olia.owl#Nominative">
  <rdfs:subClassOf rdf:resource="olia-top.owl#CaseFeature"/></owl:Class>
"""

TOY = """
<owl:Class rdf:about="toy.owl#Substantive">
  <rdfs:subClassOf rdf:resource="toy.owl#Nominal"/></owl:Class>
<owl:Class rdf:about="toy.owl#Nominal">
  <rdfs:subClassOf rdf:resource="toy.owl#Substantive"/>
  <rdfs:subClassOf><owl:Class><owl:intersectionOf rdf:parseType="Collection">
    <rdf:Description rdf:about="olia.owl#Noun"/>
    <owl:Restriction>
      <owl:onProperty rdf:resource="olia.owl#hasCase"/>
      <owl:someValuesFrom rdf:resource="olia.owl#Nominative"/>
    </owl:Restriction>
  </owl:intersectionOf></owl:Class></rdfs:subClassOf>
</owl:Class>
<rdf:Description rdf:about="toy.owl#noun">
  <rdf:type rdf:resource="toy.owl#Substantive"/>
  <s:hasTag>SUBST</s:hasTag><s:hasTag></s:hasTag><s:hasTagContaining></s:hasTagContaining>
</rdf:Description>
<rdf:Description rdf:about="toy.owl#verb">
  <rdf:type rdf:resource="olia.owl#Verb"/>
  <s:hasTagStartingWith>vb</s:hasTagStartingWith>
  <s:hasTagEndingWith>fin</s:hasTagEndingWith>
  <s:hasTagContaining>~v~</s:hasTagContaining>
  <s:hasTagMatching>^V[0-9]x?</s:hasTagMatching>
</rdf:Description>
"""


def write_ontologies(folder):
    for name, body in {"olia.owl": REFERENCE, "toy.owl": TOY}.items():
        (folder / name).write_text(
            f'<rdf:RDF xml:base="{OLIA}" xmlns:s="{OLIA}system.owl#"'
            ' xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
            ' xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#"'
            f' xmlns:owl="http://www.w3.org/2002/07/owl#">{body}</rdf:RDF>'
        )
