"""Run folders on disk: their names, their manifests, and how one replaces another."""
