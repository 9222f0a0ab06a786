"""What every Tandem node needs: asyncio on rclpy, conversions, mirrors and skill servers."""
