"""From tokens to boxes: what stands on the page, whichever way it was spelled. Nothing here depends on bindings."""
