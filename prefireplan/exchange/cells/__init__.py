"""Turn the text of a cell into a value, or say why it is not one."""
