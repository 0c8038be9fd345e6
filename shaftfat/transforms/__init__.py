"""The catalogue of u–v transforms, the scan and admissibility. Knows nothing of fatigue."""
