# The simulator's y points up. The near side of the rock is 600 mm ahead of the axle.
board_width: 2000
board_height: 2000
board_color: 235, 235, 235
robots:
  - name: robot
    center_x: 1000
    center_y: 978 # The simulator adds 22.5.
    orientation: 0
    parts:
      - name: brick
        type: brick
        brick: 0
        x_offset: 0
        y_offset: 0
      - name: left
        type: motor
        brick: 0
        x_offset: -60
        y_offset: 0.01
        port: ev3-ports:outB
      - name: right
        type: motor
        brick: 0
        x_offset: 60
        y_offset: 0.01
        port: ev3-ports:outC
      - name: eyes
        type: ultrasonic_sensor
        brick: 0
        x_offset: 0
        y_offset: 57.5
        port: ev3-ports:in4
obstacles:
  - name: rock
    type: rock
    x: 1000
    y: 1650
    width: 400
    height: 100
    angle: 0
    color: 90, 90, 90
    movable: false
