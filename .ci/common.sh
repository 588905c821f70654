# What the scripts in this folder share.

step() { echo "== $* (at $SECONDS s)"; }
fail() { echo "error: $*" >&2; exit 1; }
