%YAML 1.1
---
version: 1
algorithms:
  - BlackLevelCorrection: {R: 256, Gr: 256, Gb: 256, B: 256}
  - BlackLevel:
      enabled: false
      blackLevel: 4096
  - Awb:
      colourGains:
        - {ct: 3000, gains: [1.2, 2.5]}
        - {ct: 6000, gains: [2.0, 1.4]}
  - Ccm:
      ccms:
        - ct: 3000
          ccm: &same [1.8, -0.5, -0.3, -0.4, 1.7, -0.3, 0.0, -1.0, 2.0]
        - ct: 6000
          ccm: *same
...
