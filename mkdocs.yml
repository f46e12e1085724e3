site_name: paper_repro
site_description: An independent reproduction and audit of Hu et al., Quantum 6, 726 (2022)
strict: true
# Pages keep the places of their files, so the same relative links work in both.
use_directory_urls: false

nav:
  - Home: index.md
  - The paper, reproduced:
      - findings.md
      - The report: report.html
      - Tutorial: tutorial.md
      - Equations: equations.md
      - Commands: commands.md
      - verification.md
  - The method, for your own model:
      - your-model.md
      - qutip.md
      - devices.md
      - local.md
      - measurements.md
      - architecture.md
  - API reference:
      - api/solvers.md
      - api/results.md
      - api/circuits.md
      - api/paper.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
not_in_nav: /source/

theme:
  name: material
  font: false  # The site loads nothing from the network.
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme)"
      toggle: {icon: material/brightness-auto, name: Switch to light}
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: {icon: material/brightness-7, name: Switch to dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: {icon: material/brightness-4, name: Follow the system}
extra_css: [site.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences  # The hooks add `math` blocks.
  - toc:
      permalink: true
      # GitHub's anchors keep letters such as δ.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

hooks: [tools/mkdocs_hooks.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: [tools/site/docstrings.py]
            docstring_section_style: list
            docstring_options: {warn_missing_types: false, returns_multiple_items: false}
            show_root_heading: true
            show_source: false
            show_bases: false
            separate_signature: true
            members_order: source
            line_length: 76
