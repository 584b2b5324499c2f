//! What a dictionary knows of each word.
