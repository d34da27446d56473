"""Exit profiles, which say where the paths leave the grid."""
