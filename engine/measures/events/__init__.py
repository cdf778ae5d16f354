"""What-if events: several assets out at once, a power cut, or a fire."""
