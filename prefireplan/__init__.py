"""Pre-fire plans with pump discharge pressures worked out in advance."""
