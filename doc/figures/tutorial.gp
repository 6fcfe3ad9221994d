eval svg(900, 280)
set output out.'tutorial.svg'
set datafile separator ','
set size ratio -1
set xrange [0:2]; set yrange [0:1]
set xtics 1; set ytics 1
unset grid; unset key
set arrow from 1,0 to 1,1 nohead; set arrow from 2,0 to 1,1 nohead
set label at 0.8,0.35 point pointtype 2 linecolor 'black' front
set multiplot layout 1,2
set title 'as built'
plot data.'tutorial' index 0 using 2:3:($1 + 1) with points pointtype 7 pointsize 0.15 linecolor variable
set title 'compressed'
plot data.'tutorial' index 1 using 2:3:($1 + 1) with points pointtype 7 pointsize 0.5 linecolor variable
unset multiplot
