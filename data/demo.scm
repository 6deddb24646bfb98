; What ./run does with the demo photo: smooth it, and export the result.
; SPDX-License-Identifier: GPL-3.0-or-later

(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE "data/demo.jpg")))
       (layers (car (gimp-image-get-layers image))))
  (plug-in-guided-filter #:image image #:drawables layers
                         #:radius 6 #:epsilon 0.004)
  (gimp-image-flatten image)
  (gimp-file-save RUN-NONINTERACTIVE image "build/demo.png")
  (gimp-image-delete image))
