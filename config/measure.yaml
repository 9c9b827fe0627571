# The statistics that several figures share. Override one as measure.derivative.scales=[1,2,4].
measure: {}
