"""What has to be followed from frame to frame. Each rule sees the frames in batches, and keeps tallies."""
