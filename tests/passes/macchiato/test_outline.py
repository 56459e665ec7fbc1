from midic.passes.macchiato.outline import outline


def test_the_symbols_are_imports_functions_classes_and_methods():
    text = 'import lib "a.mac" def f() { } class A { def M() { { } } def N(); } def g() { }'
    assert [(s.name, s.kind, text[s.start : s.end], s.path) for s in outline(text).symbols] == [
        ("lib", "file", 'lib "a.mac"', "a.mac"),
        ("f", "function", "f", None),
        ("A", "class", "A", None),
        ("M", "method", "M", None),
        ("N", "method", "N", None),
        ("g", "function", "g", None),
    ]
