"""Cross-sections: their shapes, and the properties that follow from them exactly."""
