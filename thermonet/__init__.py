"""thermonet predicts how hot a PV module runs in any mounting."""
