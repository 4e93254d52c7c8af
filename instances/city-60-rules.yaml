# Rules of a real day for the generated orders of city-60. The figures are made up to suit them, not measured.
#   crowdship solve city-60 --settings city-60-rules
format: 1

courier_capacity: 15          # kg: what one person carries up the stairs
courier_wait: 10              # minutes at a door, before its window opens
courier_distance_cost: 0.5    # for each km ridden, on top of the wage
min_wage: 20
max_wage: 80
handover_time: 2              # minutes for each parcel that a truck hands over

reload_time: 15               # minutes at the depot between two trips
max_shift: 540                # minutes: nine hours
hourly_cost: 30               # a driver's pay
fixed_cost: 280               # a truck for a day, without its driver

unserved_cost: 1000           # an order out of reach is left out, and the rest of the day is planned
