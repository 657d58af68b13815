"""Plans on a phone in the rig: the pump view and offline copies."""
