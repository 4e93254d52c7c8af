# Every rule of a real day, for the generated grocer-200, whose sheet Fleet has the trucks.
# The figures are made up to suit its orders, not measured.
#   crowdship solve grocer-200 --settings grocer-200-rules
format: 1

detour_factor: 1.3            # roads over the straight line

break_length: 30              # minutes
break_window: 11:30-14:00     # when the break may begin
margin: 10                    # minutes by which a truck may be late without harm
max_shift: 570                # minutes, with the break
hourly_cost: 25               # a driver's pay
reload_time: 15               # minutes at the store between two trips

delta: 30
supply: 6                     # potential couriers in each half hour, for all three stores together
courier_speed: 20             # km/h
courier_range: 8              # km
courier_capacity: 12          # kg
courier_volume: 40            # litres
courier_wait: 10              # minutes at a door, before its window opens
courier_distance_cost: 0.5    # for each km ridden, on top of the wage
min_wage: 12
max_wage: 60
handover_time: 2              # minutes for each parcel that a truck hands over

unserved_cost: 300            # the price of an order that is left out
