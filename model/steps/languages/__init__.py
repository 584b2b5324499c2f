"""The character n-gram profiles of plugins/langid."""
