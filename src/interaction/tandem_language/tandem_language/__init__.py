"""From a sentence to its meaning."""

from tandem_language.inflection import past_tense, plural, singular, third_person
from tandem_language.parser import bare_name, parse, parse_phrase

__all__ = ["bare_name", "parse", "parse_phrase", "past_tense", "plural", "singular", "third_person"]
