"""From results to a document: the worked solution."""
