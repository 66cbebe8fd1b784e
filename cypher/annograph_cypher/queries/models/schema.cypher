// The constraints and indexes of the model graph, one statement after the other.
CREATE CONSTRAINT annograph_model_graph IF NOT EXISTS FOR (n:ModelGraph) REQUIRE n.name IS UNIQUE;
CREATE INDEX annograph_model IF NOT EXISTS FOR (n:MODEL) ON (n.name);
CREATE INDEX annograph_class IF NOT EXISTS FOR (n:CLASS) ON (n.model, n.name);
CREATE INDEX annograph_tag_value IF NOT EXISTS FOR (n:TAG) ON (n.value);
CREATE INDEX annograph_tag_initial IF NOT EXISTS FOR (n:TAG) ON (n.initial);
