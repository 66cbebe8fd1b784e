// Gives $properties to the edit of $corpus with this $number.
MATCH (e:Edit:Annograph {corpus: $corpus, number: $number})
SET e += $properties
