"""The VHF data broadcast: messages, and the blocks and bursts that carry them."""
