// Binds the `position` of each token `t` from `first` to `last`, and what it has <stored>.
MATCH (t:Terminal) USING INDEX SEEK t:Terminal(left) WHERE t.left >= first AND t.left <= last
WITH t.left AS position, <stored> AS stored
