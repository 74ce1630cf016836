"""Speed and memory, as ratios between whole processes timed side by side."""
