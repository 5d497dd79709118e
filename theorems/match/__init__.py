"""What all matchers share, and matching by convolution."""
