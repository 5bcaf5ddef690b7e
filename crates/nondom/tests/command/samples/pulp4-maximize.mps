*SENSE:Maximize
NAME          a
ROWS
 N  OBJ
 E  define_co2
COLUMNS
    x         define_co2  -2.000000000000e0
    x         OBJ       -3.000000000000e0
    co2       define_co2   1.000000000000e0
RHS
    RHS       define_co2   5.000000000000e2
BOUNDS
 UP BND       x          4.000000000000e0
 FR BND       co2     
ENDATA
