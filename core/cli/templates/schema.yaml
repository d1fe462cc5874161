# The JSON Schema of a scenario, written as YAML. `larmor schema` adds these definitions from the
# program's own tables: field, method, interaction, species_name, warning_identifier, column_name,
# shape and volume. A scalar in quotes is always a string.
scenario:
  type: object
  additionalProperties: false
  required: [field]
  properties:
    field: {$ref: "#/definitions/fields"}
    method: {$ref: "#/definitions/method"}
    interactions:
      description: Collisions, radiation or forces that act in addition to the field
      if: {type: array}
      then: {items: {$ref: "#/definitions/interaction"}}
      else: {$ref: "#/definitions/interaction"}
    particles:
      description: A group of particles, or a list of groups
      if: {type: array}
      then: {items: {$ref: "#/definitions/group"}, minItems: 1}
      else: {$ref: "#/definitions/group"}
    time: {$ref: "#/definitions/time"}
    output: {$ref: "#/definitions/output"}
    units:
      description: With si, numbers may carry units. Otherwise q/m is 1
      enum: [normalized, si, normalised]
      default: normalized
    relativistic: {type: boolean, default: false}
    stop:
      description: A shape, a mesh or a quantity's value at which particles stop, or a list of them
      if: {type: array}
      then: {items: {$ref: "#/definitions/stop"}}
      else: {$ref: "#/definitions/stop"}
    constants:
      description: Named numbers, for every expression in the scenario
      allOf: [{$ref: "#/definitions/named_numbers"}]
    define:
      description: New quantities, each an expression in other quantities
      type: object
      additionalProperties: {type: [string, number]}
    ignore:
      description: Warnings to silence, by the identifiers in brackets at their ends
      if: {type: array}
      then: {items: &ignored {anyOf: [{$ref: "#/definitions/warning_identifier"}, {type: string}]}}
      else: *ignored
    sweep:
      description: Repeats the run for several values of a number. Each key is a dotted path, such as field.epsilon
      type: object
      additionalProperties: {anyOf: [{$ref: "#/definitions/scan"}, {$ref: "#/definitions/numbers"}]}
    compare: {$ref: "#/definitions/compare"}
    estimate:
      description: Measure the error by tracing some particles twice. A list names further quantities, each with an optional limit for its error
      anyOf:
        - {type: boolean}
        - &limits {type: object, additionalProperties: {type: [number, string, "null"]}}
        - {type: array, items: {anyOf: [{type: string}, *limits]}}
      default: true

definitions:
  fields:
    description: A field, or a list of fields, which are added
    if: {type: array}
    then: {items: {$ref: "#/definitions/field"}, minItems: 1}
    else: {$ref: "#/definitions/field"}

  number: &number
    type: [number, string]
    pattern: '^ *[-+−]?\.?[0-9]'
  numbers: &numbers {type: array, items: *number, minItems: 1}
  whole: &whole
    type: [integer, string]
    pattern: '^[-+]?[0-9.]+([eEdD]\+?[0-9]+)?$'
  text: &text {type: [string, number]}
  vector: &vector {type: array, items: *number, minItems: 3, maxItems: 3}
  texts: &texts {anyOf: [*text, {type: array, items: *text, minItems: 1}]}
  three_texts: {type: array, items: *text, minItems: 3, maxItems: 3}
  named_numbers: {type: object, additionalProperties: *number}
  axis: &axis {enum: [x, "y", z, -x, -y, -z]}
  direction: &direction {anyOf: [*axis, *vector]}

  time:
    type: object
    additionalProperties: false
    properties:
      start: {<<: *number, default: 0}
      end: {<<: *number, description: "If it is before the start, the run goes backward"}
      step: {<<: *number, description: "A fixed step, always positive"}
      steps_per_gyration: {<<: *number, description: "In place of step"}
      tolerance: {<<: *number, description: "In place of step: the relative error by which each particle chooses its steps"}
      max_step: {<<: *number, description: "With a tolerance; by default a thousandth of the run"}

  scan:
    description: Several values in place of one number
    type: object
    additionalProperties: false
    properties:
      from: *number
      to: *number
      count: {<<: *whole, description: "The number of values, with both ends"}
      log: {type: boolean, description: Space them evenly in the logarithm}
      values: {<<: *numbers, description: In place of from and to}
      name: {type: string, description: The name of its column}
    anyOf: [{required: [from, to, count]}, {required: [values]}]
  scanned: &scanned {anyOf: [*number, {$ref: "#/definitions/scan"}]}
  scanned_vector: &scanned_vector {type: array, items: *scanned, minItems: 3, maxItems: 3}
  scanned_direction: &scanned_direction {anyOf: [*axis, *scanned_vector]}

  random: &random
    anyOf:
      - *scanned
      - type: object
        additionalProperties: false
        minProperties: 1
        maxProperties: 1
        properties: &spreads
          uniform:
            type: object
            additionalProperties: false
            required: [min, max]
            properties: {min: *scanned, max: *scanned}
          normal:
            type: object
            additionalProperties: false
            required: [mean, sigma]
            properties: {mean: *scanned, sigma: *scanned}
  velocity_size: &velocity_size
    anyOf:
      - *scanned
      - type: object
        additionalProperties: false
        minProperties: 1
        maxProperties: 1
        properties:
          <<: *spreads
          power_law:
            description: The number of particles per unit of this quantity is proportional to the quantity to the power index
            type: object
            additionalProperties: false
            required: [index, min, max]
            properties: {index: *scanned, min: *scanned, max: *scanned}
  corners: &corners
    type: object
    additionalProperties: false
    required: [min, max]
    properties: {min: *scanned_vector, max: *scanned_vector}
  gaussian: &gaussian
    type: object
    additionalProperties: false
    required: [sigma]
    properties:
      mean: *scanned_vector
      sigma: {anyOf: [*scanned, *scanned_vector]}
  closed: &closed {type: object, additionalProperties: false}
  round: &round {<<: *closed, required: [radius]}

  group:
    type: object
    additionalProperties: false
    properties:
      species:
        if: {type: object}
        then:
          additionalProperties: false
          required: [charge, mass]
          properties: {charge: *scanned, mass: *scanned}
        else: {anyOf: [{const: file}, {$ref: "#/definitions/species_name"}]}
      position: {if: {type: array}, then: *scanned_vector, else: {$ref: "#/definitions/position"}}
      velocity: {if: {type: array}, then: *scanned_vector, else: {$ref: "#/definitions/velocity"}}
      beam: {$ref: "#/definitions/beam"}
      at: {description: Whether the position and the pitch are the particle's or its guiding centre's, enum: [particle, center, centre]}
      count: {<<: *whole, description: "How many, for each combination of the scans", default: 1}
      seed: {<<: *whole, description: Of the group's random numbers, default: 0}
      start_time: {description: When each particle starts, anyOf: [{const: file}, *random]}
      file: {<<: *text, description: "A table or a beam of particles, in place of position and velocity"}
      weight: {description: "How many real particles each stands for, or the column of the file", anyOf: [{const: file}, *number]}
      total: {<<: *number, description: "What the group stands for: a number, a rate, a charge or a current"}
      iteration: {<<: *whole, description: Of an openPMD file; by default the last}
      only:
        description: Picks the rows of a final file by stop or status, or those of an openPMD file by species
        <<: *texts

  beam:
    description: A Gaussian beam round the position and the velocity
    type: object
    additionalProperties: false
    required: [beta]
    oneOf: [{required: [emittance]}, {required: [normalized_emittance]}]
    properties:
      emittance:
        <<: &planes {anyOf: [*scanned, {type: array, items: *scanned, minItems: 2, maxItems: 2}]}
        description: The rms geometric emittance, for both planes or as [x, y]
      normalized_emittance: {<<: *planes, description: The geometric emittance times beta gamma}
      beta: {<<: *planes, description: "Twiss beta, a length"}
      alpha: {<<: *planes, description: "Twiss alpha, positive where the beam converges", default: 0}
      x_axis: {<<: *scanned_direction, description: The beam's own x, default: x}
      energy_spread: {<<: *scanned, description: "rms, as a fraction of the kinetic energy"}
      momentum_spread: {<<: *scanned, description: "rms, as a fraction of the momentum"}
      bunch_length: {<<: *scanned, description: "rms, along the direction"}

  position:
    type: object
    additionalProperties: false
    properties:
      uniform: {<<: *corners, description: Even over a box}
      normal: *gaussian
      disc: &disc
        <<: *round
        properties: &flat {radius: *scanned, center: *scanned_vector, axis: *scanned_direction}
      disk: *disc
      ring: {<<: *round, properties: {<<: *flat, width: *scanned}}
      volume:
        description: Even over a shape, or the place where a density or a surface is sampled
        allOf: [{$ref: "#/definitions/volume"}]
      density:
        description: Births by a table against one of the field's named scalars
        type: object
        additionalProperties: false
        required: [of]
        properties: {of: {type: string}, at: *numbers, value: *numbers, file: *text}
      surface:
        description: Births where one of the field's named scalars has a value
        type: object
        minProperties: 1
        maxProperties: 1
        additionalProperties: *scanned
      latitude: *scanned
      longitude: *scanned
      altitude: *scanned
      r: *scanned
      phi: *scanned
      z: *scanned

  velocity:
    type: object
    additionalProperties: false
    properties:
      uniform: {<<: *corners, description: Even over a box}
      normal: *gaussian
      maxwellian:
        type: object
        additionalProperties: false
        oneOf: &temperatures
          - {required: [temperature]}
          - {required: [temperature_parallel, temperature_perpendicular]}
        properties: &thermal
          temperature: *scanned
          temperature_parallel: {<<: *scanned, description: Along the axis}
          temperature_perpendicular: {<<: *scanned, description: Across the axis}
          drift: {description: "The mean velocity, or one number for a drift along the axis", anyOf: [*scanned, *scanned_vector]}
          axis: {<<: *scanned_direction, description: By default the local B}
      kappa:
        type: object
        additionalProperties: false
        required: [kappa]
        oneOf: *temperatures
        properties:
          <<: *thermal
          kappa: {<<: *scanned, description: More than 1.5}
          cutoff: {<<: *scanned, description: The highest kinetic energy}
      energy: {<<: *velocity_size, description: The kinetic energy}
      momentum: *velocity_size
      rigidity: {<<: *velocity_size, description: "pc/|q|, as in 6.3 GV"}
      speed: *velocity_size
      direction: {anyOf: [{const: isotropic}, *scanned_direction]}
      pitch: {<<: *random, description: "v_parallel/v, from -1 to 1"}
      pitch_angle: {<<: *scanned, description: The angle to the local B}
      gyrophase: {anyOf: [{const: random}, *scanned]}
      zenith: {<<: *scanned, description: Of the direction that the particle arrives from}
      azimuth: {<<: *scanned, description: From north through east}
      cone: {<<: *scanned, description: Spreads the directions up to this angle}

  stop:
    type: object
    additionalProperties: false
    properties: &stop_keys
      inside: {<<: &shape {allOf: [{$ref: "#/definitions/shape"}]}, description: Stops a particle that enters this shape}
      outside: {<<: *shape, description: Stops a particle that leaves this shape}
      above: &level
        description: A quantity, and the value beyond which a particle stops
        type: object
        minProperties: 1
        maxProperties: 1
        additionalProperties: *number
      below: *level
      mesh:
        description: Triangles from STL or OBJ, of which either side stops a particle
        type: [object, string]
        additionalProperties: false
        required: [file]
        properties:
          file: *text
          unit: {type: [string, number], description: "Of the file's lengths, such as mm"}
          axis: *direction
          angle: *number
          offset: *vector
          repeat: {<<: *whole, description: Copies that go evenly round the z axis}
      name: {<<: *text, description: For the column stop and the summary}
      loss: {type: boolean, description: Whether its particles count as lost, default: true}

  parts:
    description: The bodies of a field. Each is written like a stop with a shape, and may have further keys of the field
    if: {type: array}
    then: {items: &part {type: object, required: [name], properties: *stop_keys}}
    else: *part

  output:
    type: object
    additionalProperties: false
    properties:
      trajectory: {<<: *text, description: "A CSV file, or an openPMD file named .h5"}
      every: {<<: *whole, description: Fixed steps between samples, default: 1}
      interval: {<<: *number, description: "In place of every: the time between samples"}
      final: {<<: *text, description: A file with each particle's last state}
      section:
        description: A row wherever a particle crosses a plane, a half-plane at phi, or a value
        type: object
        additionalProperties: false
        properties:
          file: *text
          normal: *direction
          point: *vector
          phi: {anyOf: [*number, *numbers]}
          of: {type: string, description: A quantity that rises through the value}
          value: {<<: *number, default: 0}
      last_rows: {type: boolean, description: A CSV trajectory has each particle's hit, default: false}
      checkpoint:
        type: [object, string]
        additionalProperties: false
        required: [file]
        properties: {file: *text, every: *whole}
      columns:
        description: Further columns for the trajectory, the section and the final file
        if: {type: array}
        then: {items: &column {anyOf: [{$ref: "#/definitions/column_name"}, {type: string}]}}
        else: *column
      statistics:
        description: Fractions, means and spreads of the particles at their ends
        type: [object, string]
        additionalProperties: false
        properties:
          file: *text
          by: {<<: &names {anyOf: [*text, {type: array, items: *text}]}, description: "The quantities by which particles are grouped into rows; by default group, scans and stop"}
          of: {<<: *names, description: Quantities that get a mean and a spread}
          sum: {<<: *names, description: Quantities that are summed by weight}
          only: &only {<<: *names, description: The stops or statuses that count}
          beam: {enum: [x, "y", z], description: Adds emittances and Twiss parameters, for a beam along this axis}
          cutoff: {type: string, description: "The scan for which the lower, effective and upper cutoffs are found"}
      loads:
        description: The particles and the power on each triangle or segment of the walls
        type: [object, string, array]
        additionalProperties: false
        required: [file]
        properties:
          file: {<<: *names, description: "A CSV file, or VTK named .vtp, or both"}
          fold: {type: boolean, description: Sums the copies of a repeated mesh on the first, default: false}
          segment: {<<: *number, description: The greatest length of a segment of a wall in r and z}
      histograms:
        if: {type: array}
        then:
          items: &histogram
            type: object
            additionalProperties: false
            required: [over, axes]
            properties:
              file: {<<: *text, description: "A CSV file, or an HDF5 file named .h5"}
              over: {enum: [time, ends]}
              only: *only
              sum: {type: string, description: A quantity by which each weight is multiplied}
              axes:
                type: object
                minProperties: 1
                maxProperties: 6
                additionalProperties:
                  <<: *closed
                  required: [from, to, bins]
                  properties: {from: *number, to: *number, bins: *whole, log: {type: boolean}}
        else: *histogram
      samples_per_step: {<<: *number, description: How often a histogram over time samples each step}

  compare:
    description: What larmor compare runs
    type: object
    additionalProperties: false
    properties:
      methods:
        if: {type: array}
        then:
          minItems: 1
          items: &labelled
            if: {type: object, required: [label]}
            then: {required: [name], properties: {label: {description: For legends, type: [string, number]}}}
            else: {$ref: "#/definitions/method"}
        else: *labelled
      quantities:
        description: Quantities whose errors are added as columns
        anyOf: [{type: string}, {type: array, items: {type: string}}]
      steps: {anyOf: [*numbers, *number]}
      tolerances: {anyOf: [*numbers, *number]}
      vary:
        description: Parameters to vary. Each key is a dotted path, with a list of values
        type: object
        additionalProperties: {type: array, minItems: 1}
      reference: {$ref: "#/definitions/method"}
