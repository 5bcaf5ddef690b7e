\ A feed blend in tonnes: its cost against its protein, whose sign is turned. The figures are made up.
Minimize multi-objectives
 cost:
  180 barley + 210 maize + 320 peas + 430 soy + 1500 fishmeal
 lack_of_protein:
  - 0.11 barley - 0.09 maize - 0.23 peas - 0.46 soy - 0.65 fishmeal
Subject To
 least: barley + maize + peas + soy + fishmeal >= 90
 most: barley + maize + peas + soy + fishmeal <= 110
 energy: 12 barley + 14 maize + 13 peas + 11 soy + 13 fishmeal >= 1150
 fibre: 0.05 barley + 0.02 maize + 0.06 peas + 0.07 soy <= 5.5
Bounds
 barley <= 60
 maize <= 60
 peas <= 30
 soy <= 35
 fishmeal <= 10
End
