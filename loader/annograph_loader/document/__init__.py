"""The document model, and building, splitting and walking a document."""
