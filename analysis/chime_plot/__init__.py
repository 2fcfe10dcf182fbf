"""Pictures and reports of Chime's result rows. It reads no file, writes none, and fits nothing."""
