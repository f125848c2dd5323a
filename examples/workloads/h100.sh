#!/bin/sh
# What the 13 alignment bits of an H100 cost in accuracy and save in area, beside an exact sum.
# It draws h100.png. More flags, such as --html h100.html, go to explore.
exec fpusim explore e4m3fn:acc=binary32,sum=aligned+exact --operands normal:64x4096x64 \
	--table designs --plot h100.png --chart error-area,summation-area "$@"
