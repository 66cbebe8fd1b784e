// The constraint and the indexes that every store has.
CREATE CONSTRAINT annograph_singleton IF NOT EXISTS FOR (n:Annograph) REQUIRE n.singleton IS UNIQUE;
CREATE INDEX annograph_terminal IF NOT EXISTS FOR (n:Terminal) ON (n.left);
CREATE INDEX annograph_nonterminal IF NOT EXISTS FOR (n:Nonterminal) ON (n.left);
CREATE INDEX annograph_corpus IF NOT EXISTS FOR (n:Corpus) ON (n.name);
CREATE INDEX annograph_document IF NOT EXISTS FOR (n:Document) ON (n.left);
CREATE INDEX annograph_text IF NOT EXISTS FOR (n:Text) ON (n.left);
CREATE INDEX annograph_column IF NOT EXISTS FOR (n:Column) ON (n.id);
CREATE INDEX annograph_hit IF NOT EXISTS FOR (n:HIT) ON (n.column, n.value);
