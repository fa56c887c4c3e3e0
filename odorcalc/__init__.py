"""The arithmetic of Japan's Offensive Odor Control Law."""
