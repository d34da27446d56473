"""Worker processes, with limits on their time and memory."""
