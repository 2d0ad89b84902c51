"""The materials of the OpenSees models, and the fibres of their sections."""
