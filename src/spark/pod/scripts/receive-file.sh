#!/bin/bash
# The size stands in for the end of input, which older API servers cannot pass on.

mkdir -p "${0%/*}" && head -c "$1" > "$0" && [ "$(wc -c < "$0")" -eq "$1" ]
