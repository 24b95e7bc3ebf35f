//! Work against brute force, and the words for each classic slip.
