//! gramd's langid plugin.
