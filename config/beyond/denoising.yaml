title: Learning to denoise from synthetic images
caption: >-
  A mixture of Gaussians is learned on patches less their means, and patches of photographs are denoised by
  its posterior mean. Every other photograph is denoised; the rest give the denoiser that the losses are
  measured against, and the models' colours. No photograph can be shipped, so a panel shows the stored result of
  a run with real photographs, unless data.natural (grey) or data.photographs (colour) is given. Bars are 95% intervals over the photographs that were denoised.
table: true
settings:
  grey: {side: 8, noise: 0.1}  # log-contrast
  colour: {side: 6, noise: 0.098}  # sRGB, 25 / 255
  components: 32
  patches: 100000
  test_patches: 40000
  images: 500
  image_side: 96
  quick: {components: 8, patches: 8000, test_patches: 4000, images: 40}
show: {natural: 48, photographs: 48, nested_grey: 0, nested_colour: 0, few_leaves: 0}
claims:
  beyond.denoising:
    where: Not in the papers
    quantity: dB lost by learning from nested leaves in place of photographs, {}
    printed: {grey: "< 0.10", colour: "< 0.15"}
    kind: ours
    note: The bounds were set before the model was built. The interval leaves out the noise of learning.
  beyond.stored_denoising:
    where: Not in the papers
    quantity: the stored result of beyond.denoising, {}
    printed: {grey: "< 0.10", colour: "< 0.15"}
    kind: ours
    note: >-
      From a run at the defaults and seed 0 on 48 images of van Hateren and van der Schaaf (1998) and 34 of the
      Berkeley Segmentation Dataset (Martin et al. 2001). The model's keys were fitted to other statistics of the same
      photographs. docs/models/nested.md has the command.
