"""Where an odor goes, and where it came from. These are aids to investigation, and decide no verdict."""
