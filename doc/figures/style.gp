# Shared by every figure.  The colours are Okabe and Ito's.
svg(width, height) = sprintf("set terminal svg size %d,%d dynamic font 'sans,13' background 'white'", width, height)
set linetype 1 linecolor rgb '#0072b2' linewidth 1.6 pointtype 7 pointsize 0.45
set linetype 2 linecolor rgb '#d55e00' linewidth 1.6 pointtype 5 pointsize 0.45
set linetype 3 linecolor rgb '#009e73' linewidth 1.6 pointtype 9 pointsize 0.55
set linetype 4 linecolor rgb '#cc79a7' linewidth 1.6 pointtype 13 pointsize 0.55
set linetype 5 linecolor rgb '#e69f00' linewidth 1.6 pointtype 11 pointsize 0.55
set linetype 6 linecolor rgb '#000000' linewidth 1.6 pointtype 15 pointsize 0.45
set style data linespoints
set grid linecolor rgb '#dddddd' dashtype solid
set tics nomirror
power = '10^{%T}'
