"""The lexicon and the spelling channel, from dictionaries and lists of misspellings."""
