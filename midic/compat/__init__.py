"""Keeps programs working that were written for an earlier release. Nothing else holds a shim.

old_paths   modules that have moved
old_names   names that have left their module or class
abc_changes ABC's commands as a name and a value
comparing   the steps of a comparison, as they once were
retired     what midic itself no longer uses
"""
