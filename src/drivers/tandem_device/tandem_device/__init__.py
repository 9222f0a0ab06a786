"""What every driver and emulator shares: links that reconnect, limits, watchdogs and diagnostics."""
