"""What nauty and plantri write."""
