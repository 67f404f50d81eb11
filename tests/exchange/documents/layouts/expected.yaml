# What each made-up timetable says, model-labelled. Speeds left without a figure are not listed.
lettered-items:
  stations: [0.0 JUNIPER, 11.2 LARCH 8140, 25.8 MAPLE JCT 7300, 42.0 OSAGE]
  speeds:
    - 0.0 25.8 79 passenger
    - 0.0 25.8 55 freight
    - 0.0 25.8 45 freight tpob at_least 100
    - 25.8 42.0 59 passenger
    - 25.8 42.0 49 freight
    - 25.8 42.0 40 freight tpob at_least 100
    - 3.1 3.9 50 passenger
    - 3.1 3.9 45 freight
    - 12.0 13.4 30 head end
    - 20.2 21.0 60 passenger east
    - 20.2 21.0 40 freight east
    - 11.2 25 passenger turnout
    - 11.2 20 freight turnout
    - 25.8 15 turnout
  places: [ctc 0.0 25.8, twc 25.8 42.0, abs 25.8 42.0, detector 8.4, detector 30.5, business_track 18.3]
  numbers: ["1", 1(A), 1(B), 1(C), "2", "3", "5", "9"]
coded-items:
  stations: [210.4 ARROYO, 219.5 BLUFF 8420, 230.5 CINDER, 245.0 DRY FORK]
  speeds:
    - 210.4 245.0 79 passenger
    - 210.4 245.0 70 freight
    - 212.0 212.8 60 passenger
    - 212.0 212.8 50 freight
    - 224.1 226.0 45 passenger 2
    - 224.1 226.0 40 freight 2
    - 240.3 241.0 35 west
  places: [ctc 210.4 245.0, detector 215.0, detector 228.7, detector 238.2, business_track 233.3]
  numbers: [SI-01, SI-02, SI-03, SI-07, SI-10]
speeds-beside-stations:
  stations: [PYA 0.0 ASHBY, PYA 9.6 NE BRIAR, PYA 11.7 SE BRIAR, PYA 31.0 COLFAX]
  speeds:
    - PYA 0.0 PYA 11.7 60 passenger
    - PYA 0.0 PYA 11.7 50 freight
    - PYA 11.7 PYA 20.0 50 passenger
    - PYA 11.7 PYA 20.0 40 freight
    - PYA 20.0 PYA 20.6 30 passenger 2
    - PYA 20.0 PYA 20.6 25 freight 2
    - PYA 20.6 PYA 31.0 50 passenger
    - PYA 20.6 PYA 31.0 40 freight
  places: [detector PYA 14.2, close_clearance PYA 9.9]
  numbers: ["1", "2", "4", "7"]
district:
  stations: [100.0H EASTPORT, 112.4H FALLON 9850, 131.9H HOLLIS 6100, 150.2H IRONTON]
  speeds:
    - 100.0H 131.9H 50
    - 103.1H 103.5H 35
    - 110.0H 111.2H 40
    - 112.4H 25 siding
    - HOLLIS IRONTON 40
    - 140.6H 20
    - 149.0H 150.2H 15 head end
  places: [detector 118.0H]
  numbers: ["1", "2", "3", "4", "9"]
zones:
  stations: [0.0 KESTREL, 14.7 LOON LAKE 6420, 33.1 MERLIN 12100, 58.6 NORWAY BAY]
  speeds:
    - 0.0 33.1 70 passenger
    - 0.0 33.1 60 freight
    - 4.2 4.9 45 passenger
    - 4.2 4.9 40 freight
    - 33.1 58.6 60 passenger
    - 33.1 58.6 50 freight
    - 40.3 30
    - 51.2 20 head end
  places: [detector 9.3, detector 27.5, business_track 22.4]
  numbers: ["1", "2", "3", "4"]
decimal-items:
  stations: [0.0 QUILL, 9.8 RAVEN 7350, 27.4 SABLE 6900, 40.0 TEAL]
  speeds: [0.0 9.8 35 west, 9.8 40.0 45 west, 40.0 12.0 45 east, 12.0 0.0 30 east]
  places: [detector 12.5, detector 31.0, other 0.0 40.0]
  numbers: ["0.0", "1.0", "4.0", "6.0"]
track-columns:
  stations: [0.0 UNION, 6.3 VALE, 15.5 WHARF, 28.1 YORK ROAD]
  speeds:
    - UNION WHARF 90 passenger 1
    - UNION WHARF 80 passenger 2
    - 4.0 4.6 60 passenger 1
    - 4.0 4.6 60 passenger 2
    - WHARF YORK ROAD 110 passenger 1
    - WHARF YORK ROAD 110 passenger 2
    - UNION YORK ROAD 40 freight 1
    - UNION YORK ROAD 30 freight 2
    - 15.0 16.0 20 freight 2
  places: [detector 20.4]
  numbers: [240-S1, 37-S1, 72-S1]
curves:
  stations: [600.0 ADOBE, 612.7 BUTTE SPRINGS 6250, 629.3 CHOLLA 8100, 655.1 DOS RIOS]
  speeds:
    - ADOBE CHOLLA 90 passenger
    - ADOBE CHOLLA 55 freight
    - 604.1 604.5 65
    - 615.0 617.2 50
    - 628.8 629.9 30
    - 640.2 40
  places: [yard_limits 600.0 602.5, yard_limits 653.0 655.1, business_track 620.4, detector 634.6]
  numbers: ["1", "2", "3"]
short-line:
  stations: [0.0 Millbrook, 7.5 Nash 1850, 16.0 Orchard 900, 22.3 Pike]
  speeds: ["25", 0.0 2.0 10, 9.1 9.3 10, 14.0 15.5 15]
  places: [yard_limits 0.0 2.0, twc 2.0 22.3, derail 7.7, close_clearance 16.1]
  numbers: []
schedule:
  stations: [0.0 ALBION, 8.5 BERYL, 19.9 CORWIN, 34.2 DELTA]
  speeds:
    - ALBION CORWIN 50 passenger
    - ALBION CORWIN 35 freight
    - CORWIN DELTA 40 passenger
    - CORWIN DELTA 30 freight
    - 11.25 11.80 30 passenger
    - 11.25 11.80 20 freight
  places: [spring_switch 8.1]
  numbers: ["1", "2", "3"]
regional:
  stations: [301.0 Wheatland, 312.6 Yates 4200, 330.0 Zenda Jct., 341.8 Abbott 2950, 0.0 Abbott, 12.0 Burr]
  speeds: ["40", 301.0 303.2 10, 318.4 318.9 25, 329.7 330.1 20 head end, "10"]
  places: [restricted_limits 301.0 304.0, twc 304.0 341.8, business_track 322.5]
  numbers: ["1", "2", "3", "4", "5"]
commuter:
  stations: [1.0 CP TOWER, 5.8 GLEN, 10.9 CP BRIGHT, 25.3 NEWELL 5280]
  speeds:
    - 1.0 5.8 50 passenger 1
    - 1.0 5.8 40 freight 1
    - 1.0 5.8 45 passenger 2
    - 1.0 5.8 35 freight 2
    - 5.8 10.9 79 passenger 1
    - 5.8 10.9 55 freight 1
    - 5.8 10.9 79 passenger 2
    - 5.8 10.9 50 freight 2
  places: [detector 15.1]
  numbers: []
older:
  stations: [500.2 ELKO, 511.0 FERN, 530.7 GORGE]
  speeds:
    - 500.2 511.0 60 passenger east
    - 500.2 511.0 50 freight east
    - 511.0 530.7 40 passenger east
    - 511.0 530.7 35 freight east
    - 530.7 511.0 35 passenger west
    - 530.7 511.0 25 freight west
    - 511.0 500.2 60 passenger west
    - 511.0 500.2 50 freight west
  places: [yard_limits 500.2 502.9, spring_switch 511.9]
  numbers: [Rule 93, Rule 538]
prefixed:
  stations: [V 10.0 Coalton, V 22.5 Ewing 7200, V 41.3 Danville]
  speeds:
    - V 10.0 V 41.3 79 passenger
    - V 10.0 V 41.3 50 freight
    - V 14.2 V 15.0 45 passenger
    - V 14.2 V 15.0 40 freight
    - V 24.0 Ewing 30 passenger
    - V 24.0 Ewing 30 freight
  places: [detector V 30.4]
  numbers: ["1", "2"]
lettered:
  stations: [0.0 Harbor, 6.5 Inlet 3000, 20.0 Jetty]
  speeds: [40 freight, 59 passenger, 2.0 3.0 25, 8.25 10, 12.0 13.0 30 south]
  places: [yard_limits 0.0 1.5, excepted 18.0 20.0]
  numbers: [A, B, C, D]
slow-first:
  stations: [88.0 Pippin, 70.5 Quince 4100, 52.0 Russet]
  speeds: [88.0 52.0 35, 71.0 70.0 20, 66.0 65.2 30 passenger, 66.0 65.2 25 freight]
  places: [detector 80.1, detector 60.3]
  numbers: [Item 1, Item 2, Item 3, Item 4]
