version: 1
name: roads
answers: recorded.answers
module: roads.py
seed: 0
limits: {seconds: 1.0, memory_mb: 512}
random: {sequences: 2, steps: 20}
aliases: {}
imports: []
require: []
rubric: {add_town: 13, add_road: 13, close_town: 13, towns: 13, roads: 12, distance: 12,
  route: 12, representation: 12}
traces: []
