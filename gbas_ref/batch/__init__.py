"""The whole-array twin of the protocols, the reference station and the reference receiver, tested equal to them."""
