"""The IRIs of an export."""

POWLA = "http://purl.org/powla/powla.owl#"

OURS = "urn:annograph:graph#"
"""What POWLA has no word for: texts, sentences, edge types, the anchors of empty nodes."""

ANNOTATION = "urn:annograph:annotation#"
"""The subproperties of `hasAnnotation`. Each one's label is the annotation's key."""

CORPUS = "urn:annograph:corpus:"

IN_ORDER = "annograph: POWLA, one document after another"
"""A comment, so that it is lost if the statements are ever put into another order."""

STARTS_DOCUMENT = OURS + "tokensFrom"
"""The first predicate of each document or part. It names the layer that gave the tokens."""
