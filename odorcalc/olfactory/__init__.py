"""The odor index from a panel's answers: Notification 63 of 1995."""
