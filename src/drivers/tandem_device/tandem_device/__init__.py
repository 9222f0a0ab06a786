"""What drivers and emulators share: links that reconnect, limits, a watchdog and diagnostics."""
