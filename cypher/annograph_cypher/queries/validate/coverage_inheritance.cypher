// What a child covers, its parent covers too.
// Returns each offending node `n` from $left to $right, and its `fault`.
MATCH (n:Nonterminal)-[:HAS_CHILD]->(child)
WHERE $left <= n.left <= $right AND child.empty IS NULL
  AND (
    n.empty IS NOT NULL OR child.left < n.left OR child.right > n.right
    OR any(i IN range(0, size(coalesce(n.gaps, [])) - 2, 2) WHERE
      // The child reaches into this gap, and no gap of its own takes that stretch out.
      child.left <= n.gaps[i + 1] AND n.gaps[i] <= child.right
      AND none(j IN range(0, size(coalesce(child.gaps, [])) - 2, 2) WHERE
        child.gaps[j] <= n.gaps[i] AND n.gaps[i + 1] <= child.gaps[j + 1]))
  )
RETURN DISTINCT n, 'a child covers a terminal that it does not' AS fault
