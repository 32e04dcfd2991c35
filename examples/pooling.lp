\ A dairy blends three milks through one tank into two products, and may add cream to either.
\ The tank's fat content is unknown until the blend is chosen, which makes the fat balances bilinear.
\ Amounts are in tonnes and fat in percent.
Maximize
 profit: 520 tank_to_drink + 730 tank_to_cheese - 310 skimmed - 420 whole - 540 jersey
   - 1130 cream_to_drink - 920 cream_to_cheese
Subject To
 tank_mass:   skimmed + whole + jersey - tank_to_drink - tank_to_cheese = 0
 tank_fat:    0.1 skimmed + 3.9 whole + 5.4 jersey + [ - fat * tank_to_drink - fat * tank_to_cheese ] = 0
 drink_least: 38.5 cream_to_drink - 1.5 tank_to_drink + [ fat * tank_to_drink ] >= 0
 drink_most:  37.5 cream_to_drink - 2.5 tank_to_drink + [ fat * tank_to_drink ] <= 0
 cheese_fat:  35.5 cream_to_cheese - 4.5 tank_to_cheese + [ fat * tank_to_cheese ] >= 0
 drink_sold:  tank_to_drink + cream_to_drink <= 120
 cheese_sold: tank_to_cheese + cream_to_cheese <= 80
 cream_stock: cream_to_drink + cream_to_cheese <= 4
Bounds
 skimmed <= 90
 whole <= 110
 jersey <= 40
 0.1 <= fat <= 5.4
End
