#!/bin/bash
# The file appears a moment later, because the container's end would cut this command's answer off.

(sleep 0.3; : > "$0") < /dev/null > /dev/null 2>&1 &
