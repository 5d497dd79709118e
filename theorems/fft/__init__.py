"""The FFT: what it computes, its inverse and the convolution theorem, its cost and pitfalls."""
