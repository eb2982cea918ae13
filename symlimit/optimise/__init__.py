"""Linear programs with curved limits: searched with floats, finished exactly."""
