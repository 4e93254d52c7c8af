format: 1
turnout: random
backup_cost: 150
courier_capacity: 15
hourly_cost: 30
handover_time: 2
unserved_cost: 330
depot_hours: 7:30-18:00
