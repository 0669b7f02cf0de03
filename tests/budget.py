from hypothesis import settings


def examples(count):
    """Settings for `count` examples in the quick profile, and 20 times as many in the thorough."""
    return settings(max_examples=max(1, count * settings.default.max_examples // 25))
