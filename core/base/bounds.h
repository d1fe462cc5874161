/* Limits on input, far above real use. docs/scenarios.md lists the main ones for users. */
#ifndef BASE_BOUNDS_H
#define BASE_BOUNDS_H

#define LIMIT_SCENARIO_BYTES ((size_t)32 << 20)
#define LIMIT_DATA_BYTES ((size_t)2000 << 20)
#define LIMIT_NESTING 64
#define LIMIT_NODES 4000000 /* with every alias expanded */
#define LIMIT_MAP_KEYS 1000
#define LIMIT_COLUMNS 256
#define LIMIT_NAME 60 /* bytes, for a stop or a column */
#define LIMIT_FIELDS 1000
#define LIMIT_FILES 100000 /* in one parameter */
#define LIMIT_INTERACTIONS 16
#define LIMIT_STOPS 1000
#define LIMIT_CORNERS 10000      /* of a polygon */
#define LIMIT_TRIANGLES 30000000 /* of a mesh, with its copies */
#define LIMIT_FACE_CORNERS 500
#define LIMIT_EXPRESSION_BYTES 20000
#define LIMIT_EXPRESSION_DEPTH 200
#define LIMIT_SCANS 8           /* in a group */
#define LIMIT_OUTPUT_COLUMNS 64 /* that a scenario asks for */
#define LIMIT_QUANTITIES 256    /* that a scenario names or defines */
#define LIMIT_KEPT 16           /* quantities that each particle has to carry */
#define LIMIT_ESTIMATED 16      /* quantities whose error is estimated */
#define LIMIT_ANGLES 360        /* of a section */
#define LIMIT_HISTOGRAMS 16
#define LIMIT_AXES 6                /* of a histogram */
#define LIMIT_BINS (1 << 24)        /* of a histogram, times the values of a sweep */
#define LIMIT_SAMPLES_PER_STEP 1024 /* for a histogram over time */
#define LIMIT_SWEPT 8               /* paths in a sweep */
#define LIMIT_SWEEP 100000          /* combinations of a sweep's values */
#define LIMIT_SPECIES 100           /* in an openPMD file */
#define LIMIT_PLUGIN_DEPTH 8
#define LIMIT_STAGES 100000
#define LIMIT_COMBINATIONS 10000 /* in a comparison */
#define LIMIT_PARTICLES 100000000000
#define LIMIT_WEIGHT 1e100 /* so that its square, times that of a quantity, is finite */
#define LIMIT_STEPS 1e13
#define LIMIT_THREADS 1024

#endif
