version: 1
name: week-3
representation: multilist
rubric: {search_node: 60, delete_node: 40}
random: {sequences: 0}
