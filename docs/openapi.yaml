openapi: 3.1.0
info:
  title: Highball
  version: '1'
  description: What governs this train, on this track, at this moment, and who said
    so. Mileposts are strings; distances and speeds are numbers. Public railroads
    are read without a token. An error never means that there are no restrictions.
paths:
  /api/v1/railroads/:
    get:
      operationId: list_railroads
      description: The public railroads, and the caller's own.
      summary: List railroads
      parameters:
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - railroads
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Railroad'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/:
    get:
      operationId: read_railroad
      description: 'A railroad''s name and settings. They are not dated: every moment
        gives today''s.'
      summary: Read railroad
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - railroads
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Railroad'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/:
    get:
      operationId: list_bulletins
      description: 'The register: every published bulletin, last published first,
        with its status.'
      summary: List bulletins
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: subdivision
        schema:
          type: string
        description: Only what applies to this subdivision, its division or the whole
          railroad.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - bulletins
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/RegisteredBulletin'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: create_draft
      description: Make a draft from a bulletin file. One with errors is refused whole,
        with all of them.
      summary: Create draft
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulletinFile'
          application/yaml:
            schema:
              $ref: '#/components/schemas/BulletinFile'
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Draft'
          description: Made. `Location` is its address.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/:
    get:
      operationId: read_bulletin
      description: A published bulletin with its lines and voids; or, with draft access,
        a draft.
      summary: Read bulletin
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - bulletins
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Bulletin'
                - $ref: '#/components/schemas/Draft'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    put:
      operationId: replace_draft
      description: Rewrite a draft from a bulletin file. That withdraws any approval.
        Needs `If-Match`.
      summary: Replace draft
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: If-Match
        schema:
          type: string
        description: 'The draft''s ETag: act only if nobody has edited it.'
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulletinFile'
          application/yaml:
            schema:
              $ref: '#/components/schemas/BulletinFile'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Draft'
          description: The answer.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    delete:
      operationId: discard_draft
      description: Discard a draft. Needs `If-Match`. What is published is voided,
        never deleted.
      summary: Discard draft
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: If-Match
        schema:
          type: string
        description: 'The draft''s ETag: act only if nobody has edited it.'
      tags:
      - bulletins
      security:
      - token: []
      responses:
        '204':
          description: Done.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '428':
          $ref: '#/components/responses/Problem428'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/approve/:
    post:
      operationId: approve_draft
      description: Approve what somebody else's draft eases. Needs a person's token
        with publish access.
      summary: Approve draft
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: If-Match
        schema:
          type: string
        description: 'The draft''s ETag: act only if nobody has edited it.'
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Approval'
          application/yaml:
            schema:
              $ref: '#/components/schemas/Approval'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Draft'
          description: The answer.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/ask-approval/:
    post:
      operationId: ask_approval
      description: Put a draft before a superintendent. Needs draft access.
      summary: Ask approval
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: If-Match
        schema:
          type: string
        description: 'The draft''s ETag: act only if nobody has edited it.'
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Reason'
          application/yaml:
            schema:
              $ref: '#/components/schemas/Reason'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Draft'
          description: The answer.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/checks/:
    get:
      operationId: check_draft
      description: What publishing a draft now would change, and what stands in its
        way. Needs draft access.
      summary: Check draft
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - bulletins
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Checks'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/lines/{line}/void/:
    get:
      operationId: check_line_void
      description: What voiding it now would change, and what stands in the way. Needs
        draft access.
      summary: Check line void
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: path
        name: line
        schema:
          type: integer
        description: The line's `id`, from its bulletin or the feed.
        required: true
        examples:
          Example:
            value: 31
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - bulletins
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Checks'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: void_line
      description: Void it from now on. Needs publish access. A 202 waits for a second
        person.
      summary: Void line
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: path
        name: line
        schema:
          type: integer
        description: The line's `id`, from its bulletin or the feed.
        required: true
        examples:
          Example:
            value: 31
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Decision'
          application/yaml:
            schema:
              $ref: '#/components/schemas/Decision'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bulletin'
          description: The answer.
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VoidRequest'
          description: Asked for, and not yet done.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/lines/{line}/void/approve/:
    post:
      operationId: approve_line_void
      description: Carry out a void that somebody else asked for. Needs a person's
        token with publish access.
      summary: Approve line void
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: path
        name: line
        schema:
          type: integer
        description: The line's `id`, from its bulletin or the feed.
        required: true
        examples:
          Example:
            value: 31
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Approval'
          application/yaml:
            schema:
              $ref: '#/components/schemas/Approval'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bulletin'
          description: The answer.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/publish/:
    post:
      operationId: publish_draft
      description: Publish a draft. Asking twice publishes once. Needs publish access.
      summary: Publish draft
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: If-Match
        schema:
          type: string
        description: 'The draft''s ETag: act only if nobody has edited it.'
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Decision'
          application/yaml:
            schema:
              $ref: '#/components/schemas/Decision'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bulletin'
          description: The answer.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/void/:
    get:
      operationId: check_void
      description: What voiding it now would change, and what stands in the way. Needs
        draft access.
      summary: Check void
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - bulletins
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Checks'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: void_bulletin
      description: Void it from now on. Needs publish access. A 202 waits for a second
        person.
      summary: Void bulletin
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Decision'
          application/yaml:
            schema:
              $ref: '#/components/schemas/Decision'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bulletin'
          description: The answer.
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VoidRequest'
          description: Asked for, and not yet done.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/bulletins/{bulletin}/void/approve/:
    post:
      operationId: approve_void
      description: Carry out a void that somebody else asked for. Needs a person's
        token with publish access.
      summary: Approve void
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: bulletin
        schema:
          type: integer
        description: The bulletin's `id`, which is not its number.
        required: true
        examples:
          Example:
            value: 7
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: Your own name for this request, to retry it safely.
      tags:
      - bulletins
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Approval'
          application/yaml:
            schema:
              $ref: '#/components/schemas/Approval'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Bulletin'
          description: The answer.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/drafts/:
    get:
      operationId: list_drafts
      description: The drafts that this token's holder may edit, oldest first. Needs
        draft access.
      summary: List drafts
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - bulletins
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/ListedDraft'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/export/:
    get:
      operationId: export_railroad
      description: All that is in force on the railroad. Edited and sent back, only
        the edits are drafted.
      summary: Export railroad
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: format
        schema:
          type: string
          enum:
          - xlsx
          - csv
          - yaml
          - json
        description: A bulletin file (`json`, the default, or `yaml`) or a spreadsheet.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - export
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
            application/yaml:
              schema:
                type: object
            application/json:
              schema:
                type: object
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/feed/:
    get:
      operationId: read_feed
      description: Publications and voids, oldest first, with all that it takes to
        mirror what is in force.
      summary: Read feed
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: after
        schema:
          type: string
        description: Only what followed this `cursor`, or the publication with this
          `id`.
      - in: query
        name: subdivision
        schema:
          type: string
        description: Only what applies to this subdivision, its division or the whole
          railroad.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - feed
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Feed'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/feed/atom/:
    get:
      operationId: read_atom_feed
      description: The latest publications and voids, newest first, for a feed reader.
      summary: Read atom feed
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: after
        schema:
          type: string
        description: Only what followed this `cursor`, or the publication with this
          `id`.
      - in: query
        name: subdivision
        schema:
          type: string
        description: Only what applies to this subdivision, its division or the whole
          railroad.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - feed
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/atom+xml:
              schema:
                type: string
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/rulebooks/:
    get:
      operationId: list_rulebooks
      description: The books that the railroad keeps or adopts.
      summary: List rulebooks
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - rules
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Rulebook'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/rules/:
    get:
      operationId: list_book_rules
      description: A book's rules in the order of their numbers, each before its amendments.
      summary: List book rules
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: book
        schema:
          type: string
        description: 'A rulebook''s `name`. Default: the one that governs.'
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - rules
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/PlacedRule'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/rules/{number}/:
    get:
      operationId: read_rule
      description: A rule in layers. `104d` and `104(D)` are one number.
      summary: Read rule
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: number
        schema:
          type: string
        description: The rule's number.
        required: true
        examples:
          Example:
            value: 104(d)
      - in: query
        name: book
        schema:
          type: string
        description: 'A rulebook''s `name`. Default: the one that governs.'
      - in: query
        name: subdivision
        schema:
          type: string
        description: Only what applies on the subdivision with this slug.
      - in: query
        name: mp
        schema:
          type: string
        description: 'With `subdivision`: use the book that governs at this milepost.'
      - in: query
        name: station
        schema:
          type: string
        description: 'With `subdivision`: use the book that governs at this station.'
      - in: query
        name: line
        schema:
          type: string
        description: 'With `subdivision`: use the book that governs on this line.'
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - rules
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Layers'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/search/:
    get:
      operationId: search
      description: Search what is in force, in adopted rulebooks too.
      summary: Search
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: q
        schema:
          type: string
        description: Words, a rule's number, a station, a bulletin's number or a milepost.
        required: true
        examples:
          Example:
            value: hot box
      - in: query
        name: subdivision
        schema:
          type: string
        description: Only what applies on the subdivision with this slug.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Results to a page. Default: 20.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - rules
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SearchResults'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/signals/:
    get:
      operationId: list_signals
      description: Signals and signs. A lamp may be `flashing yellow`.
      summary: List signals
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: book
        schema:
          type: string
        description: 'A rulebook''s `name`. Default: every book.'
      - in: query
        name: subdivision
        schema:
          type: string
        description: Only what applies on the subdivision with this slug.
      - in: query
        name: lamps
        schema:
          type: string
        description: Only signals that show these, top first.
        examples:
          Example:
            value: red,yellow
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - rules
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Signal'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/:
    get:
      operationId: list_subdivisions
      description: The subdivisions in effect, in the railroad's own order.
      summary: List subdivisions
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/SubdivisionListing'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/:
    get:
      operationId: read_subdivision
      description: All that is in force on a subdivision. Entries are shaped as in
        a bulletin file.
      summary: Read subdivision
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Subdivision'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/bulletins/:
    get:
      operationId: list_bulletins_in_force
      description: The edition in force on a subdivision and the bulletins beside
        it, oldest first.
      summary: List bulletins in force
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Heading'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/changes/:
    get:
      operationId: read_changes
      description: |-
        What was added, changed and removed between two moments, restrictions first.

        It compares the two: what came and went between them is in the feed.
      summary: Read changes
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: from
        schema:
          type: string
        description: The earlier moment.
        required: true
        examples:
          Example:
            value: 2024-02-01T00:00
      - in: query
        name: to
        schema:
          type: string
        description: 'The later moment. Default: `at`.'
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Changes'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/export/:
    get:
      operationId: export_subdivision
      description: All that is in force on a subdivision, with its division's and
        the system's entries.
      summary: Export subdivision
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: format
        schema:
          type: string
          enum:
          - xlsx
          - csv
          - yaml
          - json
        description: A bulletin file (`json`, the default, or `yaml`) or a spreadsheet.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
            application/yaml:
              schema:
                type: object
            application/json:
              schema:
                type: object
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/features/:
    get:
      operationId: list_features
      description: |-
        One list of what is in force. A filter drops nothing that might apply: entries for both
        directions, and those that cannot be placed, stay. All pages are of the first page's moment.
      summary: List features
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: type
        schema:
          type: string
          enum:
          - detector
          - spring_switch
          - close_clearance
          - crossing
          - interlocking
          - drawbridge
          - derail
          - business_track
          - industrial_lead
          - protected_signal
          - speed_sign
          - other
        description: Only this type.
      - in: query
        name: line
        schema:
          type: string
        description: Only what may be on this line. With mileposts, the default is
          the main line.
      - in: query
        name: from
        schema:
          type: string
        description: 'With `to`: only what may lie between these mileposts.'
        examples:
          Example:
            value: '9.0'
      - in: query
        name: to
        schema:
          type: string
        description: The other milepost.
        examples:
          Example:
            value: '12.5'
      - in: query
        name: direction
        schema:
          type: string
        description: Leave out what is only for the other direction.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Feature'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/mileposts/:
    get:
      operationId: list_mileposts
      description: |-
        One list of what is in force. A filter drops nothing that might apply: entries for both
        directions, and those that cannot be placed, stay. All pages are of the first page's moment.
      summary: List mileposts
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: line
        schema:
          type: string
        description: Only what may be on this line. With mileposts, the default is
          the main line.
      - in: query
        name: from
        schema:
          type: string
        description: 'With `to`: only what may lie between these mileposts.'
        examples:
          Example:
            value: '9.0'
      - in: query
        name: to
        schema:
          type: string
        description: The other milepost.
        examples:
          Example:
            value: '12.5'
      - in: query
        name: direction
        schema:
          type: string
        description: Leave out what is only for the other direction.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Run'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/profile/:
    get:
      operationId: read_profile
      description: The speed of the head end from one end of a line to the other.
      summary: Read profile
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: direction
        schema:
          type: string
        description: One of the line's two directions.
        required: true
        examples:
          Example:
            value: west
      - in: query
        name: line
        schema:
          type: string
        description: 'A branch, by slug or name. Default: the main line.'
      - in: query
        name: by
        schema:
          type: string
          enum:
          - milepost
          - station
        description: 'Default: by milepost, if the line has any.'
      - in: query
        name: train
        schema:
          type: string
        description: '`freight` or `passenger`.'
        required: true
        examples:
          Example:
            value: freight
      - in: query
        name: track
        schema:
          type: string
        description: 'A main track, or `siding`, `turnout` or `yard`. Default: the
          lowest of the main tracks.'
      - in: query
        name: length_ft
        schema:
          type: number
        description: The train's length in feet, 0 to 100,000.
      - in: query
        name: cars
        schema:
          type: number
        description: The train's cars, 0 to 5,000.
      - in: query
        name: tons
        schema:
          type: number
        description: The train's trailing tons, 0 to 500,000.
      - in: query
        name: tpob
        schema:
          type: number
        description: The train's tons per operative brake, 0 to 10,000.
      - in: query
        name: tons_per_db_axle
        schema:
          type: number
        description: The train's tons per dynamic brake axle, 0 to 500,000.
      - in: query
        name: heaviest_car_tons
        schema:
          type: number
        description: The train's tons in the heaviest car, 0 to 10,000.
      - in: query
        name: power_axles
        schema:
          type: number
        description: The train's axles of power, 0 to 1,000.
      - in: query
        name: db_axles
        schema:
          type: number
        description: The train's axles of dynamic brake, 0 to 1,000.
      - in: query
        name: helper_epa
        schema:
          type: number
        description: The train's helper's equivalent powered axles, 0 to 1,000.
      - in: query
        name: equipment
        schema:
          type: string
        description: Slugs of the timetable's `equipment`, with commas; or `none`.
      - in: query
        name: engine
        schema:
          type: string
        description: The class of each engine, with commas.
      - in: query
        name: against_current
        schema:
          type: boolean
        description: True if moving against the current of traffic.
      - in: query
        name: high_strength_couplers
        schema:
          type: boolean
        description: True if high-strength couplers.
      - in: query
        name: explain
        schema:
          type: boolean
        description: True to add `accounting` to the answer.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - speeds
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/restrictions/:
    get:
      operationId: list_restrictions
      description: |-
        One list of what is in force. A filter drops nothing that might apply: entries for both
        directions, and those that cannot be placed, stay. All pages are of the first page's moment.
      summary: List restrictions
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: line
        schema:
          type: string
        description: Only what may be on this line. With mileposts, the default is
          the main line.
      - in: query
        name: from
        schema:
          type: string
        description: 'With `to`: only what may lie between these mileposts.'
        examples:
          Example:
            value: '9.0'
      - in: query
        name: to
        schema:
          type: string
        description: The other milepost.
        examples:
          Example:
            value: '12.5'
      - in: query
        name: direction
        schema:
          type: string
        description: Leave out what is only for the other direction.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Restriction'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/rules/:
    get:
      operationId: list_rules
      description: |-
        One list of what is in force. A filter drops nothing that might apply: entries for both
        directions, and those that cannot be placed, stay. All pages are of the first page's moment.
      summary: List rules
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: type
        schema:
          type: string
          enum:
          - instruction
          - rule
          - amendment
          - definition
          - signal
          - sign
        description: Only this type.
      - in: query
        name: line
        schema:
          type: string
        description: Only what may be on this line. With mileposts, the default is
          the main line.
      - in: query
        name: from
        schema:
          type: string
        description: 'With `to`: only what may lie between these mileposts.'
        examples:
          Example:
            value: '9.0'
      - in: query
        name: to
        schema:
          type: string
        description: The other milepost.
        examples:
          Example:
            value: '12.5'
      - in: query
        name: direction
        schema:
          type: string
        description: Leave out what is only for the other direction.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Rule'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/speed/:
    get:
      operationId: read_speed
      description: The speed with the head end at one point. Always read `check` with
        it.
      summary: Read speed
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: mp
        schema:
          type: string
        description: Where the head end is. Give this or `station`.
        examples:
          Example:
            value: '10.5'
      - in: query
        name: station
        schema:
          type: string
        description: 'In place of `mp`: a station''s name or key.'
      - in: query
        name: direction
        schema:
          type: string
        description: One of the line's two directions.
        required: true
        examples:
          Example:
            value: west
      - in: query
        name: line
        schema:
          type: string
        description: 'A branch, by slug or name. Default: the main line.'
      - in: query
        name: train
        schema:
          type: string
        description: '`freight` or `passenger`.'
        required: true
        examples:
          Example:
            value: freight
      - in: query
        name: track
        schema:
          type: string
        description: 'A main track, or `siding`, `turnout` or `yard`. Default: the
          lowest of the main tracks.'
      - in: query
        name: length_ft
        schema:
          type: number
        description: The train's length in feet, 0 to 100,000.
      - in: query
        name: cars
        schema:
          type: number
        description: The train's cars, 0 to 5,000.
      - in: query
        name: tons
        schema:
          type: number
        description: The train's trailing tons, 0 to 500,000.
      - in: query
        name: tpob
        schema:
          type: number
        description: The train's tons per operative brake, 0 to 10,000.
      - in: query
        name: tons_per_db_axle
        schema:
          type: number
        description: The train's tons per dynamic brake axle, 0 to 500,000.
      - in: query
        name: heaviest_car_tons
        schema:
          type: number
        description: The train's tons in the heaviest car, 0 to 10,000.
      - in: query
        name: power_axles
        schema:
          type: number
        description: The train's axles of power, 0 to 1,000.
      - in: query
        name: db_axles
        schema:
          type: number
        description: The train's axles of dynamic brake, 0 to 1,000.
      - in: query
        name: helper_epa
        schema:
          type: number
        description: The train's helper's equivalent powered axles, 0 to 1,000.
      - in: query
        name: equipment
        schema:
          type: string
        description: Slugs of the timetable's `equipment`, with commas; or `none`.
      - in: query
        name: engine
        schema:
          type: string
        description: The class of each engine, with commas.
      - in: query
        name: against_current
        schema:
          type: boolean
        description: True if moving against the current of traffic.
      - in: query
        name: high_strength_couplers
        schema:
          type: boolean
        description: True if high-strength couplers.
      - in: query
        name: explain
        schema:
          type: boolean
        description: True to add `accounting` to the answer.
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - speeds
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Speed'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/stations/:
    get:
      operationId: list_stations
      description: |-
        One list of what is in force. A filter drops nothing that might apply: entries for both
        directions, and those that cannot be placed, stay. All pages are of the first page's moment.
      summary: List stations
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: line
        schema:
          type: string
        description: Only what may be on this line. With mileposts, the default is
          the main line.
      - in: query
        name: from
        schema:
          type: string
        description: 'With `to`: only what may lie between these mileposts.'
        examples:
          Example:
            value: '9.0'
      - in: query
        name: to
        schema:
          type: string
        description: The other milepost.
        examples:
          Example:
            value: '12.5'
      - in: query
        name: direction
        schema:
          type: string
        description: Leave out what is only for the other direction.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Stop'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/subdivisions/{subdivision}/territories/:
    get:
      operationId: list_territories
      description: |-
        One list of what is in force. A filter drops nothing that might apply: entries for both
        directions, and those that cannot be placed, stay. All pages are of the first page's moment.
      summary: List territories
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: subdivision
        schema:
          type: string
        description: The subdivision's slug.
        required: true
        examples:
          Example:
            value: hill
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        description: Only from bulletins of this kind.
      - in: query
        name: type
        schema:
          type: string
          enum:
          - ctc
          - twc
          - abs
          - dtc
          - apb
          - train_order
          - yard_limits
          - restricted_limits
          - main_tracks
          - track_class
          - excepted
          - foreign
          - other
        description: Only this type.
      - in: query
        name: line
        schema:
          type: string
        description: Only what may be on this line. With mileposts, the default is
          the main line.
      - in: query
        name: from
        schema:
          type: string
        description: 'With `to`: only what may lie between these mileposts.'
        examples:
          Example:
            value: '9.0'
      - in: query
        name: to
        schema:
          type: string
        description: The other milepost.
        examples:
          Example:
            value: '12.5'
      - in: query
        name: direction
        schema:
          type: string
        description: Leave out what is only for the other direction.
      - in: query
        name: limit
        schema:
          type: integer
          minimum: 1
          maximum: 1000
        description: 'Rows to a page. Default: 100.'
      - in: query
        name: cursor
        schema:
          type: string
        description: Where the page starts. Follow `next` rather than make one.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - subdivisions
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Territory'
                  next:
                    anyOf:
                    - type: string
                      format: uri
                    - type: 'null'
                    description: The next page, if any.
                additionalProperties: false
                required:
                - results
                - next
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/terms/{term}/:
    get:
      operationId: read_term
      description: What a term, such as `restricted-speed`, means in the book that
        governs a place.
      summary: Read term
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: path
        name: term
        schema:
          type: string
        description: The term, with hyphens for spaces.
        required: true
        examples:
          Example:
            value: restricted-speed
      - in: query
        name: book
        schema:
          type: string
        description: 'A rulebook''s `name`. Default: the one that governs.'
      - in: query
        name: subdivision
        schema:
          type: string
        description: Only what applies on the subdivision with this slug.
      - in: query
        name: mp
        schema:
          type: string
        description: 'With `subdivision`: use the book that governs at this milepost.'
      - in: query
        name: station
        schema:
          type: string
        description: 'With `subdivision`: use the book that governs at this station.'
      - in: query
        name: line
        schema:
          type: string
        description: 'With `subdivision`: use the book that governs on this line.'
      - in: query
        name: at
        schema:
          type: string
        description: 'Read what was, or will be, in effect at this moment. Default:
          now. ISO 8601; without an offset, the railroad''s local time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - rules
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Layers'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/railroads/{railroad}/trip/:
    get:
      operationId: read_trip
      description: The trip sheet between two stations, across subdivisions and branches.
      summary: Read trip
      parameters:
      - in: path
        name: railroad
        schema:
          type: string
        description: The railroad's slug.
        required: true
        examples:
          Example:
            value: demo
      - in: query
        name: from
        schema:
          type: string
        description: A station's name or key, or `subdivision/station` where two share
          a name.
        required: true
        examples:
          Example:
            value: Alder
      - in: query
        name: to
        schema:
          type: string
        description: A station's name or key, or `subdivision/station` where two share
          a name.
        required: true
        examples:
          Example:
            value: Delta
      - in: query
        name: via
        schema:
          type: string
        description: Subdivisions, lines or stations to go by, with commas. Where
          there is more than one route, the answer is a 400 whose `routes` gives the
          `via` of each.
      - in: query
        name: train
        schema:
          type: string
        description: '`freight` or `passenger`.'
        required: true
        examples:
          Example:
            value: freight
      - in: query
        name: track
        schema:
          type: string
        description: 'A main track, or `siding`, `turnout` or `yard`. Default: the
          lowest of the main tracks.'
      - in: query
        name: length_ft
        schema:
          type: number
        description: The train's length in feet, 0 to 100,000.
      - in: query
        name: cars
        schema:
          type: number
        description: The train's cars, 0 to 5,000.
      - in: query
        name: tons
        schema:
          type: number
        description: The train's trailing tons, 0 to 500,000.
      - in: query
        name: tpob
        schema:
          type: number
        description: The train's tons per operative brake, 0 to 10,000.
      - in: query
        name: tons_per_db_axle
        schema:
          type: number
        description: The train's tons per dynamic brake axle, 0 to 500,000.
      - in: query
        name: heaviest_car_tons
        schema:
          type: number
        description: The train's tons in the heaviest car, 0 to 10,000.
      - in: query
        name: power_axles
        schema:
          type: number
        description: The train's axles of power, 0 to 1,000.
      - in: query
        name: db_axles
        schema:
          type: number
        description: The train's axles of dynamic brake, 0 to 1,000.
      - in: query
        name: helper_epa
        schema:
          type: number
        description: The train's helper's equivalent powered axles, 0 to 1,000.
      - in: query
        name: equipment
        schema:
          type: string
        description: Slugs of the timetable's `equipment`, with commas; or `none`.
      - in: query
        name: engine
        schema:
          type: string
        description: The class of each engine, with commas.
      - in: query
        name: against_current
        schema:
          type: boolean
        description: True if moving against the current of traffic.
      - in: query
        name: high_strength_couplers
        schema:
          type: boolean
        description: True if high-strength couplers.
      - in: query
        name: explain
        schema:
          type: boolean
        description: True to add `accounting` to the answer.
      - in: query
        name: at
        schema:
          type: string
        description: 'The departure. Default: now. ISO 8601; without an offset, local
          time.'
      - in: query
        name: known_at
        schema:
          type: string
        description: Leave out whatever was published after this moment. ISO 8601;
          without an offset, the railroad's local time.
      - in: header
        name: If-None-Match
        schema:
          type: string
        description: The ETag that you hold. If it is still right, the answer is 304.
      tags:
      - speeds
      security:
      - token: []
      - {}
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Trip'
          description: The answer.
        '304':
          description: What you hold is still right.
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
components:
  schemas:
    Approval:
      additionalProperties: false
      properties:
        confirmed:
          default: false
          type:
          - boolean
          - string
      type: object
      description: Give the checks' `digest` as `confirmed`, to approve only what
        you saw.
      examples:
      - confirmed: 5f2c9d0e7a1b3c48
    Aspect:
      additionalProperties: false
      description: One way that a signal can look, top head first.
      properties:
        heads:
          items:
            $ref: '#/components/schemas/Head'
          maxItems: 4
          minItems: 1
          type: array
        dwarf:
          default: false
          type: boolean
        plate:
          default: ''
          maxLength: 60
          type: string
      required:
      - heads
      type: object
    Bound:
      additionalProperties: false
      description: A range whose field names say whether each edge is inside it.
      properties:
        over:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        at_least:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        under:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        at_most:
          anyOf:
          - type: number
          - type: 'null'
          default: null
      type: object
    Bulletin:
      type: object
      properties:
        id:
          type: integer
        label:
          type: string
        kind:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        form:
          anyOf:
          - type: string
            enum:
            - A
            - B
            - C
          - type: 'null'
        number:
          type: string
          description: Given at publication.
        title:
          type: string
        text:
          type: string
        effective:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: 'Null in a draft: when it is published.'
        expires:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        issued:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        supersedes:
          type: string
        source_note:
          type: string
        example:
          type: boolean
          description: It is made up, and must be shown as such.
        published_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        covers:
          type: array
          items:
            type: object
            properties:
              kind:
                type: string
                enum:
                - railroad
                - division
                - subdivision
                - rulebook
              slug:
                type: string
              division:
                anyOf:
                - type: string
                - type: 'null'
            additionalProperties: false
            required:
            - kind
            - slug
            - division
        status:
          type: string
          enum:
          - pending
          - in_force
          - expired
          - incorporated
          - superseded
          - void
          - withdrawn
        publication:
          $ref: '#/components/schemas/Publication'
        voids:
          type: array
          items:
            $ref: '#/components/schemas/Publication'
        lines:
          type: array
          items:
            type: object
            properties:
              id:
                type: integer
              scope:
                $ref: '#/components/schemas/Scope'
              key:
                type: string
              kind:
                type: string
                enum:
                - facts
                - run
                - station
                - restriction
                - territory
                - feature
                - rule
              starts:
                type: string
                format: date-time
              ends:
                anyOf:
                - type: string
                  format: date-time
                - type: 'null'
                description: In force up to, but not including, this instant.
              entry:
                anyOf:
                - $ref: '#/components/schemas/Entry'
                - type: 'null'
                description: Null if the line cancels its key.
              voided_at:
                anyOf:
                - type: string
                  format: date-time
                - type: 'null'
              replaces:
                anyOf:
                - $ref: '#/components/schemas/Entry'
                - type: 'null'
                description: What its key said before.
            additionalProperties: false
            required:
            - id
            - scope
            - key
            - kind
            - starts
            - ends
            - entry
            - voided_at
            - replaces
        carried:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          description: Lines added to keep a lowering past a pending bulletin.
      additionalProperties: false
      required:
      - id
      - label
      - kind
      - form
      - number
      - title
      - text
      - effective
      - expires
      - issued
      - supersedes
      - source_note
      - example
      - published_at
      - covers
      - status
      - publication
      - voids
      - lines
      - carried
      description: A published bulletin, with its lines.
      examples:
      - id: 7
        kind: track_bulletin
        form: A
        number: '4'
        label: Track Bulletin No. 4 (Form A)
        effective: '2024-06-03T12:00:00-05:00'
        title: ''
        text: ''
        supersedes: ''
        source_note: ''
        expires: null
        issued: null
        example: false
        published_at: '2024-06-03T12:00:00-05:00'
        covers:
        - kind: subdivision
          slug: hill
          division: north
        status: in_force
        publication:
          id: 0b6f1c0e-5a55-4c57-9d0e-3f1f6f0a7c21
          serial: 9
          action: publish
          at: '2024-06-03T12:00:00-05:00'
          line: null
          reason: ''
        voids: []
        lines:
        - id: 31
          scope:
            kind: subdivision
            slug: hill
          key: rail-5
          kind: restriction
          starts: '2024-06-03T12:00:00-05:00'
          ends: null
          entry:
            key: rail-5
            from: '5.0'
            to: '5.4'
            mph: 10
            name: Broken rail
            scope: subdivision
            temporary: true
            bulletin:
              id: 7
              kind: track_bulletin
              form: A
              number: '4'
              label: Track Bulletin No. 4 (Form A)
              effective: '2024-06-03T12:00:00-05:00'
          voided_at: null
          replaces: null
        carried: []
    BulletinFile:
      type: object
      properties:
        kind:
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
          type: string
        effective:
          maxLength: 60
          type: string
        railroad:
          anyOf:
          - type: string
          - $ref: '#/components/schemas/RailroadShape'
          description: If given, the railroad in the address.
        form:
          anyOf:
          - enum:
            - A
            - B
            - C
            type: string
          - type: 'null'
          default: null
        number:
          default: ''
          maxLength: 60
          type: string
        title:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        expires:
          default: ''
          maxLength: 60
          type: string
        issued:
          anyOf:
          - format: date
            type: string
          - type: 'null'
          default: null
        supersedes:
          default: ''
          maxLength: 300
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        example:
          default: false
          type: boolean
        based_on:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
          default: null
        as_of:
          default: ''
          maxLength: 60
          type: string
        system:
          $ref: '#/components/schemas/FileSystem'
        rulebooks:
          type: array
          items:
            $ref: '#/components/schemas/FileScope'
        divisions:
          type: array
          items:
            $ref: '#/components/schemas/FileScope'
        subdivisions:
          type: array
          items:
            $ref: '#/components/schemas/FileScope'
      additionalProperties: false
      required:
      - kind
      - effective
      description: One bulletin, as `highball load` reads it.
      examples:
      - kind: track_bulletin
        form: A
        effective: now
        subdivisions:
        - slug: hill
          restrictions:
          - key: rail-5
            from: '5.0'
            to: '5.4'
            mph: 10
            name: Broken rail
    BulletinHeading:
      type: object
      properties:
        id:
          type: integer
        label:
          type: string
        kind:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        form:
          anyOf:
          - type: string
            enum:
            - A
            - B
            - C
          - type: 'null'
        number:
          type: string
          description: Given at publication.
        title:
          type: string
        text:
          type: string
        effective:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: 'Null in a draft: when it is published.'
        expires:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        issued:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        supersedes:
          type: string
        source_note:
          type: string
        example:
          type: boolean
          description: It is made up, and must be shown as such.
        published_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        covers:
          type: array
          items:
            type: object
            properties:
              kind:
                type: string
                enum:
                - railroad
                - division
                - subdivision
                - rulebook
              slug:
                type: string
              division:
                anyOf:
                - type: string
                - type: 'null'
            additionalProperties: false
            required:
            - kind
            - slug
            - division
      additionalProperties: false
      required:
      - id
      - label
      - kind
      - form
      - number
      - title
      - text
      - effective
      - expires
      - issued
      - supersedes
      - source_note
      - example
      - published_at
      - covers
    Change:
      type: object
      properties:
        scope:
          $ref: '#/components/schemas/Scope'
        key:
          type: string
        kind:
          type: string
          enum:
          - facts
          - run
          - station
          - restriction
          - territory
          - feature
          - rule
        before:
          anyOf:
          - $ref: '#/components/schemas/Entry'
          - type: 'null'
        after:
          anyOf:
          - $ref: '#/components/schemas/Entry'
          - type: 'null'
      additionalProperties: false
      required:
      - scope
      - key
      - kind
      - before
      - after
    Changes:
      type: object
      properties:
        added:
          type: array
          items:
            $ref: '#/components/schemas/Change'
        changed:
          type: array
          items:
            $ref: '#/components/schemas/Change'
        removed:
          type: array
          items:
            $ref: '#/components/schemas/Change'
      additionalProperties: false
      required:
      - added
      - changed
      - removed
      examples:
      - added:
        - scope:
            kind: subdivision
            slug: hill
          key: rail-5
          kind: restriction
          before: null
          after:
            key: rail-5
            from: '5.0'
            to: '5.4'
            mph: 10
            name: Broken rail
            scope: subdivision
            temporary: true
            bulletin:
              id: 7
              kind: track_bulletin
              form: A
              number: '4'
              label: Track Bulletin No. 4 (Form A)
              effective: '2024-06-03T12:00:00-05:00'
        changed: []
        removed: []
    Check:
      type: object
      properties:
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        mph:
          anyOf:
          - type: integer
          - type: 'null'
          description: Null where it has no figure, which is never no limit.
        reason:
          type: string
        needs:
          type: array
          items:
            type: string
            enum:
            - length_ft
            - cars
            - tons
            - tpob
            - tons_per_db_axle
            - heaviest_car_tons
            - power_axles
            - db_axles
            - against_current
            - high_strength_couplers
            - equipment
            - engine
            - helper_epa
          description: The facts about the train that would settle it.
        subdivision:
          type: string
          description: Where it is met. Under the rear, that may be another.
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        named_speed:
          default: ''
          maxLength: 60
          type: string
        prohibited:
          default: false
          type: boolean
        work_limits:
          default: false
          type: boolean
        no_figure:
          default: false
          type: boolean
        train:
          anyOf:
          - enum:
            - freight
            - passenger
            type: string
          - type: 'null'
          default: null
        head_end_only:
          default: false
          type: boolean
        when:
          default: []
          items:
            $ref: '#/components/schemas/Condition'
          type: array
        unless:
          default: []
          items:
            $ref: '#/components/schemas/Condition'
          type: array
        name:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        flag_mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        in_charge:
          default: ''
          maxLength: 300
          type: string
        stop:
          default: false
          type: boolean
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
        other_track:
          type: boolean
          description: 'In the answer for a train: it is on a track other than its
            own.'
      additionalProperties: false
      required:
      - key
      - scope
      - temporary
      - bulletin
      - mph
      - reason
      - needs
      - subdivision
      description: A restriction that may lower the speed given, or that asks more
        than keeping to it.
    Checks:
      type: object
      properties:
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          description: Any of these stops it.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          description: To be confirmed.
        easings:
          type: array
          items:
            type: object
            properties:
              code:
                type: string
              severity:
                type: string
                enum:
                - error
                - warning
              message:
                type: string
              in_words:
                type: boolean
                description: It is not a restriction, and needs no `reason`.
              starts:
                anyOf:
                - type: string
                  format: date-time
                - type: 'null'
                description: 'Null: at once.'
              ends:
                anyOf:
                - type: string
                  format: date-time
                - type: 'null'
                description: 'Null: for good.'
              field:
                type: string
                description: The parameter, header, or place in the body.
              scope:
                type: string
              key:
                type: string
              about:
                type: string
                description: The entry, in words.
            additionalProperties: false
            required:
            - code
            - severity
            - message
            - in_words
            - starts
            - ends
          description: 'All that is less restrictive, now or later: to be confirmed.'
        digest:
          type: string
          description: Send it as `confirmed` to accept just these.
        changes:
          $ref: '#/components/schemas/Changes'
      additionalProperties: false
      required:
      - errors
      - warnings
      - easings
      - digest
      - changes
      examples:
      - errors: []
        warnings: []
        easings: []
        digest: 5f1d0c9a7e3b2a41
        changes:
          added:
          - scope:
              kind: subdivision
              slug: hill
            key: rail-5
            kind: restriction
            before: null
            after:
              key: rail-5
              from: '5.0'
              to: '5.4'
              mph: 10
              name: Broken rail
              scope: subdivision
              temporary: true
              bulletin:
                id: 7
                kind: track_bulletin
                form: A
                number: '4'
                label: Track Bulletin No. 4 (Form A)
                effective: '2024-06-03T12:00:00-05:00'
          changed: []
          removed: []
    Choice:
      additionalProperties: false
      description: A test of the equipment or the engines in a train.
      properties:
        one_of:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        none_of:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        not_one_of:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
      type: object
    Condition:
      additionalProperties: false
      description: A set of tests on a train, which must all hold. In a list, any
        one condition is enough.
      properties:
        train:
          anyOf:
          - enum:
            - freight
            - passenger
            type: string
          - type: 'null'
          default: null
        equipment:
          anyOf:
          - $ref: '#/components/schemas/Choice'
          - type: 'null'
          default: null
        engine:
          anyOf:
          - $ref: '#/components/schemas/Choice'
          - type: 'null'
          default: null
        length_ft:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        cars:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        tons:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        helper_factor:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        tpob:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        tons_per_db_axle:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        heaviest_car_tons:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        power_axles:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        db_axles:
          anyOf:
          - $ref: '#/components/schemas/Bound'
          - type: 'null'
          default: null
        against_current:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        high_strength_couplers:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        hours:
          anyOf:
          - $ref: '#/components/schemas/Hours'
          - type: 'null'
          default: null
        days:
          default: []
          items:
            enum:
            - mon
            - tue
            - wed
            - thu
            - fri
            - sat
            - sun
            type: string
          type: array
      type: object
    Decision:
      additionalProperties: false
      properties:
        reason:
          default: ''
          maxLength: 100000
          type: string
        confirmed:
          default: false
          type:
          - boolean
          - string
      type: object
      description: 'A void, and an eased restriction, needs a `reason`. `confirmed`
        accepts warnings and easings: `true` for whatever they are, or the checks''
        `digest` for just those that you saw.'
      examples:
      - reason: Rail replaced
        confirmed: true
    Draft:
      type: object
      properties:
        id:
          type: integer
        label:
          type: string
        kind:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        form:
          anyOf:
          - type: string
            enum:
            - A
            - B
            - C
          - type: 'null'
        number:
          type: string
          description: Given at publication.
        title:
          type: string
        text:
          type: string
        effective:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: 'Null in a draft: when it is published.'
        expires:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        issued:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        supersedes:
          type: string
        source_note:
          type: string
        example:
          type: boolean
          description: It is made up, and must be shown as such.
        published_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        covers:
          type: array
          items:
            type: object
            properties:
              kind:
                type: string
                enum:
                - railroad
                - division
                - subdivision
                - rulebook
              slug:
                type: string
              division:
                anyOf:
                - type: string
                - type: 'null'
            additionalProperties: false
            required:
            - kind
            - slug
            - division
        status:
          type: string
          enum:
          - draft
        revision:
          type: integer
        drafted_by:
          type: string
        edited_by:
          type: string
        edited_at:
          type: string
          format: date-time
        reason:
          type: string
        approval_asked_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        approved_by:
          anyOf:
          - type: string
          - type: 'null'
        file:
          $ref: '#/components/schemas/BulletinFile'
          description: Edit this, and PUT it back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
          description: In the answer to a POST or a PUT.
      additionalProperties: false
      required:
      - id
      - label
      - kind
      - form
      - number
      - title
      - text
      - effective
      - expires
      - issued
      - supersedes
      - source_note
      - example
      - published_at
      - covers
      - status
      - revision
      - drafted_by
      - edited_by
      - edited_at
      - reason
      - approval_asked_at
      - approved_by
      - file
      examples:
      - id: 7
        kind: track_bulletin
        form: A
        number: ''
        label: Draft track bulletin (Form A)
        effective: null
        title: ''
        text: ''
        supersedes: ''
        source_note: ''
        expires: null
        issued: null
        example: false
        published_at: null
        covers:
        - kind: subdivision
          slug: hill
          division: north
        status: draft
        revision: 2
        drafted_by: Geometry car (system)
        edited_by: Geometry car (system)
        edited_at: '2024-06-03T12:00:00-05:00'
        reason: ''
        approval_asked_at: null
        approved_by: null
        file:
          kind: track_bulletin
          form: A
          effective: now
          subdivisions:
          - slug: hill
            restrictions:
            - key: rail-5
              from: '5.0'
              to: '5.4'
              mph: 10
              name: Broken rail
        warnings: []
    Entry:
      anyOf:
      - $ref: '#/components/schemas/Facts'
      - $ref: '#/components/schemas/Run'
      - $ref: '#/components/schemas/Station'
      - $ref: '#/components/schemas/Restriction'
      - $ref: '#/components/schemas/Territory'
      - $ref: '#/components/schemas/Feature'
      - $ref: '#/components/schemas/Rule'
    Facts:
      type: object
      properties:
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        directions:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            type: array
          - type: 'null'
          default: null
        lines:
          patternProperties:
            ^[a-z0-9][a-z0-9_-]*$:
              $ref: '#/components/schemas/LineName'
          propertyNames:
            maxLength: 60
          type: object
        radio:
          default: []
          items:
            maxLength: 300
            type: string
          type: array
        time_zone:
          default: ''
          maxLength: 60
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        legend:
          additionalProperties:
            maxLength: 300
            type: string
          propertyNames:
            maxLength: 60
          type: object
        equipment:
          patternProperties:
            ^[a-z0-9][a-z0-9_-]*$:
              maxLength: 300
              type: string
          propertyNames:
            maxLength: 60
          type: object
        printed_length_miles:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        text:
          default: ''
          maxLength: 100000
          type: string
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - key
      - scope
      - temporary
      - bulletin
      description: What a scope says about itself. A field at its default is left
        out.
    Feature:
      type: object
      properties:
        type:
          enum:
          - detector
          - spring_switch
          - close_clearance
          - crossing
          - interlocking
          - drawbridge
          - derail
          - business_track
          - industrial_lead
          - protected_signal
          - speed_sign
          - other
          type: string
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        symbol:
          default: ''
          maxLength: 60
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - type
      - key
      - scope
      - temporary
      - bulletin
      description: Something along the track. A field at its default is left out.
      examples:
      - key: detector
        type: detector
        mp: '12.0'
        scope: subdivision
        temporary: false
        bulletin:
          id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
    Feed:
      type: object
      properties:
        results:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
                format: uuid
              serial:
                type: integer
              action:
                type: string
                enum:
                - publish
                - void
              at:
                type: string
                format: date-time
              line:
                anyOf:
                - type: integer
                - type: 'null'
                description: The line voided, if it was not the whole.
              reason:
                type: string
              bulletin:
                $ref: '#/components/schemas/BulletinHeading'
              lines:
                type: array
                items:
                  $ref: '#/components/schemas/Line'
              by:
                type: string
                description: Names are told only to the railroad's own.
              approved_by:
                anyOf:
                - type: string
                - type: 'null'
            additionalProperties: false
            required:
            - id
            - serial
            - action
            - at
            - line
            - reason
            - bulletin
            - lines
        next:
          anyOf:
          - type: string
            format: uri
          - type: 'null'
          description: The next page, if any.
        cursor:
          anyOf:
          - type: string
            format: uuid
          - type: 'null'
          description: Keep it, and send it as `after` next time.
      additionalProperties: false
      required:
      - results
      - next
      - cursor
      examples:
      - results:
        - id: 0b6f1c0e-5a55-4c57-9d0e-3f1f6f0a7c21
          serial: 9
          action: publish
          at: '2024-06-03T12:00:00-05:00'
          line: null
          reason: ''
          bulletin:
            id: 7
            kind: track_bulletin
            form: A
            number: '4'
            label: Track Bulletin No. 4 (Form A)
            effective: '2024-06-03T12:00:00-05:00'
            title: ''
            text: ''
            supersedes: ''
            source_note: ''
            expires: null
            issued: null
            example: false
            published_at: '2024-06-03T12:00:00-05:00'
            covers:
            - kind: subdivision
              slug: hill
              division: north
          lines:
          - id: 31
            scope:
              kind: subdivision
              slug: hill
            key: rail-5
            kind: restriction
            starts: '2024-06-03T12:00:00-05:00'
            ends: null
            entry:
              key: rail-5
              from: '5.0'
              to: '5.4'
              mph: 10
              name: Broken rail
              scope: subdivision
              temporary: true
              bulletin:
                id: 7
                kind: track_bulletin
                form: A
                number: '4'
                label: Track Bulletin No. 4 (Form A)
                effective: '2024-06-03T12:00:00-05:00'
        next: null
        cursor: 0b6f1c0e-5a55-4c57-9d0e-3f1f6f0a7c21
    FileFeature:
      type: object
      properties:
        type:
          enum:
          - detector
          - spring_switch
          - close_clearance
          - crossing
          - interlocking
          - drawbridge
          - derail
          - business_track
          - industrial_lead
          - protected_signal
          - speed_sign
          - other
          type: string
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        symbol:
          default: ''
          maxLength: 60
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        key:
          anyOf:
          - maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          - type: 'null'
          default: null
        starts:
          default: ''
          maxLength: 60
          type: string
        ends:
          default: ''
          maxLength: 60
          type: string
        form:
          anyOf:
          - enum:
            - A
            - B
            - C
            type: string
          - type: 'null'
          default: null
      additionalProperties: false
      required:
      - type
    FileRestriction:
      type: object
      properties:
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        mph:
          anyOf:
          - le: 250
            maximum: 1000000
            minimum: 0
            type: integer
          - type: 'null'
          default: null
        named_speed:
          default: ''
          maxLength: 60
          type: string
        prohibited:
          default: false
          type: boolean
        work_limits:
          default: false
          type: boolean
        no_figure:
          default: false
          type: boolean
        train:
          anyOf:
          - enum:
            - freight
            - passenger
            type: string
          - type: 'null'
          default: null
        head_end_only:
          default: false
          type: boolean
        when:
          default: []
          items:
            $ref: '#/components/schemas/Condition'
          type: array
        unless:
          default: []
          items:
            $ref: '#/components/schemas/Condition'
          type: array
        name:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        flag_mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        in_charge:
          default: ''
          maxLength: 300
          type: string
        stop:
          default: false
          type: boolean
        key:
          anyOf:
          - maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          - type: 'null'
          default: null
        starts:
          default: ''
          maxLength: 60
          type: string
        ends:
          default: ''
          maxLength: 60
          type: string
        form:
          anyOf:
          - enum:
            - A
            - B
            - C
            type: string
          - type: 'null'
          default: null
      additionalProperties: false
    FileRule:
      type: object
      properties:
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        type:
          default: instruction
          enum:
          - instruction
          - rule
          - amendment
          - definition
          - signal
          - sign
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        title:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        amends:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        action:
          anyOf:
          - enum:
            - replaces
            - adds
            - changes
            - deletes
            type: string
          - type: 'null'
          default: null
        part:
          default: ''
          maxLength: 300
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        equipment:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        aspects:
          default: []
          items:
            $ref: '#/components/schemas/Aspect'
          type: array
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        needs_review:
          default: false
          type: boolean
        key:
          anyOf:
          - maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          - type: 'null'
          default: null
        starts:
          default: ''
          maxLength: 60
          type: string
        ends:
          default: ''
          maxLength: 60
          type: string
        form:
          anyOf:
          - enum:
            - A
            - B
            - C
            type: string
          - type: 'null'
          default: null
      additionalProperties: false
    FileRun:
      type: object
      properties:
        from:
          type: string
        to:
          type: string
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        prefix:
          default: ''
          pattern: ^[A-Za-z]{0,4}$
          type: string
        suffix:
          default: ''
          pattern: ^[A-Za-z]{0,4}$
          type: string
        line:
          default: main
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        key:
          anyOf:
          - maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          - type: 'null'
          default: null
        starts:
          default: ''
          maxLength: 60
          type: string
        ends:
          default: ''
          maxLength: 60
          type: string
        form:
          anyOf:
          - enum:
            - A
            - B
            - C
            type: string
          - type: 'null'
          default: null
      additionalProperties: false
      required:
      - from
      - to
    FileScope:
      type: object
      properties:
        slug:
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        directions:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            type: array
          - type: 'null'
          default: null
        lines:
          patternProperties:
            ^[a-z0-9][a-z0-9_-]*$:
              $ref: '#/components/schemas/LineName'
          propertyNames:
            maxLength: 60
          type: object
        radio:
          default: []
          items:
            maxLength: 300
            type: string
          type: array
        time_zone:
          default: ''
          maxLength: 60
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        legend:
          additionalProperties:
            maxLength: 300
            type: string
          propertyNames:
            maxLength: 60
          type: object
        equipment:
          patternProperties:
            ^[a-z0-9][a-z0-9_-]*$:
              maxLength: 300
              type: string
          propertyNames:
            maxLength: 60
          type: object
        printed_length_miles:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        text:
          default: ''
          maxLength: 100000
          type: string
        mileposts:
          type: array
          items:
            $ref: '#/components/schemas/FileRun'
        stations:
          type: array
          items:
            $ref: '#/components/schemas/FileStation'
        restrictions:
          type: array
          items:
            $ref: '#/components/schemas/FileRestriction'
        territories:
          type: array
          items:
            $ref: '#/components/schemas/FileTerritory'
        features:
          type: array
          items:
            $ref: '#/components/schemas/FileFeature'
        rules:
          type: array
          items:
            $ref: '#/components/schemas/FileRule'
        cancel:
          default: []
          items:
            maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          type: array
        division:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
      additionalProperties: false
      required:
      - slug
    FileStation:
      type: object
      properties:
        name:
          maxLength: 300
          minLength: 1
          type: string
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        between:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - type: string
            - type: string
            type: array
          - type: 'null'
          default: null
        beyond:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        line:
          default: main
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        number:
          default: ''
          maxLength: 60
          type: string
        control_point:
          default: ''
          maxLength: 60
          type: string
        siding_ft:
          anyOf:
          - maximum: 1000000
            minimum: 0
            type: integer
          - type: 'null'
          default: null
        symbols:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        printed_miles_to_next:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        junctions:
          default: []
          items:
            $ref: '#/components/schemas/Junction'
          type: array
        text:
          default: ''
          maxLength: 100000
          type: string
        key:
          anyOf:
          - maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          - type: 'null'
          default: null
        starts:
          default: ''
          maxLength: 60
          type: string
        ends:
          default: ''
          maxLength: 60
          type: string
        form:
          anyOf:
          - enum:
            - A
            - B
            - C
            type: string
          - type: 'null'
          default: null
      additionalProperties: false
      required:
      - name
    FileSystem:
      type: object
      properties:
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        directions:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            type: array
          - type: 'null'
          default: null
        lines:
          patternProperties:
            ^[a-z0-9][a-z0-9_-]*$:
              $ref: '#/components/schemas/LineName'
          propertyNames:
            maxLength: 60
          type: object
        radio:
          default: []
          items:
            maxLength: 300
            type: string
          type: array
        time_zone:
          default: ''
          maxLength: 60
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        legend:
          additionalProperties:
            maxLength: 300
            type: string
          propertyNames:
            maxLength: 60
          type: object
        equipment:
          patternProperties:
            ^[a-z0-9][a-z0-9_-]*$:
              maxLength: 300
              type: string
          propertyNames:
            maxLength: 60
          type: object
        printed_length_miles:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        text:
          default: ''
          maxLength: 100000
          type: string
        mileposts:
          type: array
          items:
            $ref: '#/components/schemas/FileRun'
        stations:
          type: array
          items:
            $ref: '#/components/schemas/FileStation'
        restrictions:
          type: array
          items:
            $ref: '#/components/schemas/FileRestriction'
        territories:
          type: array
          items:
            $ref: '#/components/schemas/FileTerritory'
        features:
          type: array
          items:
            $ref: '#/components/schemas/FileFeature'
        rules:
          type: array
          items:
            $ref: '#/components/schemas/FileRule'
        cancel:
          default: []
          items:
            maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          type: array
      additionalProperties: false
    FileTerritory:
      type: object
      properties:
        type:
          enum:
          - ctc
          - twc
          - abs
          - dtc
          - apb
          - train_order
          - yard_limits
          - restricted_limits
          - main_tracks
          - track_class
          - excepted
          - foreign
          - other
          type: string
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        track_class:
          anyOf:
          - ge: 1
            le: 9
            maximum: 1000000
            minimum: 0
            type: integer
          - type: 'null'
          default: null
        tracks:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        owner:
          default: ''
          maxLength: 300
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        text:
          default: ''
          maxLength: 100000
          type: string
        key:
          anyOf:
          - maxLength: 100
            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
            type: string
          - type: 'null'
          default: null
        starts:
          default: ''
          maxLength: 60
          type: string
        ends:
          default: ''
          maxLength: 60
          type: string
        form:
          anyOf:
          - enum:
            - A
            - B
            - C
            type: string
          - type: 'null'
          default: null
      additionalProperties: false
      required:
      - type
    Finding:
      type: object
      properties:
        code:
          type: string
        severity:
          type: string
          enum:
          - error
          - warning
        message:
          type: string
        field:
          type: string
          description: The parameter, header, or place in the body.
        scope:
          type: string
        key:
          type: string
        about:
          type: string
          description: The entry, in words.
      additionalProperties: false
      required:
      - code
      - severity
      - message
    Head:
      additionalProperties: false
      properties:
        colour:
          enum:
          - red
          - yellow
          - green
          - lunar
          - white
          - blue
          - purple
          - dark
          type: string
        flashing:
          default: false
          type: boolean
      required:
      - colour
      type: object
    Heading:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        number:
          type: string
        label:
          type: string
        effective:
          type: string
          format: date-time
        title:
          type: string
        text:
          type: string
        published_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        form:
          type: string
          enum:
          - A
          - B
          - C
        expires:
          type: string
          format: date-time
        example:
          type: boolean
      additionalProperties: false
      required:
      - id
      - kind
      - number
      - label
      - effective
      - title
      - text
      - published_at
      description: A bulletin in force, without its lines.
      examples:
      - id: 1
        kind: timetable
        number: '1'
        label: Timetable No. 1
        effective: '2024-01-08T00:01:00-06:00'
        title: ''
        text: ''
        published_at: '2024-01-02T09:00:00-06:00'
    Hit:
      type: object
      properties:
        kind:
          type: string
          enum:
          - facts
          - run
          - station
          - restriction
          - territory
          - feature
          - rule
          - bulletin
          - milepost
        title:
          type: string
        text:
          type: string
          description: Whole. A rule's is its Markdown; other kinds are put in words.
        snippet:
          type: string
          description: 'HTML: escaped text, with `<mark>` around what matched.'
        applies:
          type: string
          description: Where, in words.
        subdivision:
          anyOf:
          - type: string
          - type: 'null'
        rulebook:
          anyOf:
          - type: string
          - type: 'null'
          description: The book that it is in.
        bulletin:
          $ref: '#/components/schemas/Source'
        entry:
          anyOf:
          - $ref: '#/components/schemas/Entry'
          - type: 'null'
        amended_by:
          type: array
          items:
            $ref: '#/components/schemas/Rule'
          description: 'For a book''s rule: these govern over its text.'
        tables:
          type: array
          items:
            $ref: '#/components/schemas/TableExcerpt'
          description: The rows that match, if they are in a table.
        missing:
          type: array
          items:
            type: string
          description: The words asked for that it lacks.
        mp:
          type: string
          description: 'For a `milepost`: ask `speed/` about it, with its `line`.'
      additionalProperties: false
      required:
      - kind
      - title
      - text
      - snippet
      - applies
      - subdivision
      - rulebook
      - bulletin
      - entry
      - amended_by
      - tables
      - missing
      description: An entry or a bulletin that is in force, or a milepost.
      examples:
      - kind: bulletin
        title: 'Notice No. 3: Snow'
        text: Raise the flanger blades.
        snippet: Raise the <mark>flanger</mark> blades.
        applies: Hill Subdivision
        subdivision: null
        rulebook: null
        bulletin:
          id: 7
          kind: notice
          number: '3'
          label: Notice No. 3
          effective: '2024-01-08T00:01:00-06:00'
        entry: null
        amended_by: []
        tables: []
        missing: []
    Hours:
      additionalProperties: false
      description: Local hours of each day, up to but not including `to`. They may
        run past midnight.
      properties:
        from:
          pattern: ^\d\d:\d\d$
          type: string
        to:
          pattern: ^\d\d:\d\d$
          type: string
      required:
      - from
      - to
      type: object
    Junction:
      additionalProperties: false
      description: A link from a station to another line. A subdivision or station
        left out is this one.
      properties:
        subdivision:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        line:
          default: main
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        station:
          default: ''
          maxLength: 300
          type: string
        faces:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        straight:
          default: false
          type: boolean
      type: object
    Layers:
      type: object
      properties:
        books:
          type: array
          items:
            type: object
            properties:
              book:
                anyOf:
                - type: string
                - type: 'null'
                description: Null where no bulletin has named the book.
              text:
                type: array
                items:
                  $ref: '#/components/schemas/PlacedRule'
                description: The book's own. Empty if it is not held.
              changes:
                type: array
                items:
                  $ref: '#/components/schemas/PlacedRule'
                description: The railroad's, then divisions', then subdivisions'.
              under:
                type: array
                items:
                  $ref: '#/components/schemas/PlacedEntry'
                description: What is printed under those.
              referred_to_by:
                type: array
                items:
                  $ref: '#/components/schemas/PlacedEntry'
            additionalProperties: false
            required:
            - book
            - text
            - changes
            - under
            - referred_to_by
          description: More than one on the edge of foreign track.
      additionalProperties: false
      required:
      - books
      examples:
      - books:
        - book: code
          text: []
          changes: []
          under: []
          referred_to_by: []
    Line:
      type: object
      properties:
        id:
          type: integer
        scope:
          $ref: '#/components/schemas/Scope'
        key:
          type: string
        kind:
          type: string
          enum:
          - facts
          - run
          - station
          - restriction
          - territory
          - feature
          - rule
        starts:
          type: string
          format: date-time
        ends:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: In force up to, but not including, this instant.
        entry:
          anyOf:
          - $ref: '#/components/schemas/Entry'
          - type: 'null'
          description: Null if the line cancels its key.
      additionalProperties: false
      required:
      - id
      - scope
      - key
      - kind
      - starts
      - ends
      - entry
      description: A published line of a bulletin.
    LineName:
      additionalProperties: false
      properties:
        name:
          maxLength: 300
          minLength: 1
          type: string
        directions:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            type: array
          - type: 'null'
          default: null
      required:
      - name
      type: object
    ListedDraft:
      type: object
      properties:
        id:
          type: integer
        label:
          type: string
        kind:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        form:
          anyOf:
          - type: string
            enum:
            - A
            - B
            - C
          - type: 'null'
        number:
          type: string
          description: Given at publication.
        title:
          type: string
        text:
          type: string
        effective:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: 'Null in a draft: when it is published.'
        expires:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        issued:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        supersedes:
          type: string
        source_note:
          type: string
        example:
          type: boolean
          description: It is made up, and must be shown as such.
        published_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        covers:
          type: array
          items:
            type: object
            properties:
              kind:
                type: string
                enum:
                - railroad
                - division
                - subdivision
                - rulebook
              slug:
                type: string
              division:
                anyOf:
                - type: string
                - type: 'null'
            additionalProperties: false
            required:
            - kind
            - slug
            - division
        status:
          type: string
          enum:
          - draft
        revision:
          type: integer
        drafted_by:
          type: string
        edited_by:
          type: string
        edited_at:
          type: string
          format: date-time
        reason:
          type: string
        approval_asked_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        approved_by:
          anyOf:
          - type: string
          - type: 'null'
      additionalProperties: false
      required:
      - id
      - label
      - kind
      - form
      - number
      - title
      - text
      - effective
      - expires
      - issued
      - supersedes
      - source_note
      - example
      - published_at
      - covers
      - status
      - revision
      - drafted_by
      - edited_by
      - edited_at
      - reason
      - approval_asked_at
      - approved_by
      examples:
      - id: 7
        kind: track_bulletin
        form: A
        number: ''
        label: Draft track bulletin (Form A)
        effective: null
        title: ''
        text: ''
        supersedes: ''
        source_note: ''
        expires: null
        issued: null
        example: false
        published_at: null
        covers:
        - kind: subdivision
          slug: hill
          division: north
        status: draft
        revision: 2
        drafted_by: Geometry car (system)
        edited_by: Geometry car (system)
        edited_at: '2024-06-03T12:00:00-05:00'
        reason: ''
        approval_asked_at: null
        approved_by: null
    PlacedEntry:
      anyOf:
      - type: object
        properties:
          key:
            type: string
            description: The same in every version of it, and unique within its scope.
          scope:
            type: string
            enum:
            - railroad
            - division
            - subdivision
            - rulebook
          temporary:
            type: boolean
          bulletin:
            $ref: '#/components/schemas/Source'
          scope_slug:
            type: string
            description: Of its subdivision, division or rulebook.
          under:
            default: ''
            maxLength: 60
            type: string
          source_note:
            default: ''
            maxLength: 100000
            type: string
          name:
            default: ''
            maxLength: 300
            type: string
          number:
            default: ''
            maxLength: 60
            type: string
          directions:
            anyOf:
            - maxItems: 2
              minItems: 2
              prefixItems:
              - pattern: ^[A-Za-z]{1,20}$
                type: string
              - pattern: ^[A-Za-z]{1,20}$
                type: string
              type: array
            - type: 'null'
            default: null
          lines:
            patternProperties:
              ^[a-z0-9][a-z0-9_-]*$:
                $ref: '#/components/schemas/LineName'
            propertyNames:
              maxLength: 60
            type: object
          radio:
            default: []
            items:
              maxLength: 300
              type: string
            type: array
          time_zone:
            default: ''
            maxLength: 60
            type: string
          rulebook:
            anyOf:
            - maxLength: 121
              pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
              type: string
            - type: 'null'
            default: null
          legend:
            additionalProperties:
              maxLength: 300
              type: string
            propertyNames:
              maxLength: 60
            type: object
          equipment:
            patternProperties:
              ^[a-z0-9][a-z0-9_-]*$:
                maxLength: 300
                type: string
            propertyNames:
              maxLength: 60
            type: object
          printed_length_miles:
            anyOf:
            - type: number
            - type: 'null'
            default: null
          text:
            default: ''
            maxLength: 100000
            type: string
          starts:
            type: string
            format: date-time
            description: If later than its bulletin.
          ends:
            type: string
            format: date-time
        additionalProperties: false
        required:
        - key
        - scope
        - temporary
        - bulletin
        - scope_slug
      - type: object
        properties:
          from:
            type: string
          to:
            type: string
          key:
            type: string
            description: The same in every version of it, and unique within its scope.
          scope:
            type: string
            enum:
            - railroad
            - division
            - subdivision
            - rulebook
          temporary:
            type: boolean
          bulletin:
            $ref: '#/components/schemas/Source'
          scope_slug:
            type: string
            description: Of its subdivision, division or rulebook.
          under:
            default: ''
            maxLength: 60
            type: string
          source_note:
            default: ''
            maxLength: 100000
            type: string
          prefix:
            default: ''
            pattern: ^[A-Za-z]{0,4}$
            type: string
          suffix:
            default: ''
            pattern: ^[A-Za-z]{0,4}$
            type: string
          line:
            default: main
            maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          order:
            anyOf:
            - type: number
            - type: 'null'
            default: null
          starts:
            type: string
            format: date-time
            description: If later than its bulletin.
          ends:
            type: string
            format: date-time
        additionalProperties: false
        required:
        - from
        - to
        - key
        - scope
        - temporary
        - bulletin
        - scope_slug
      - type: object
        properties:
          name:
            maxLength: 300
            minLength: 1
            type: string
          key:
            type: string
            description: The same in every version of it, and unique within its scope.
          scope:
            type: string
            enum:
            - railroad
            - division
            - subdivision
            - rulebook
          temporary:
            type: boolean
          bulletin:
            $ref: '#/components/schemas/Source'
          scope_slug:
            type: string
            description: Of its subdivision, division or rulebook.
          under:
            default: ''
            maxLength: 60
            type: string
          source_note:
            default: ''
            maxLength: 100000
            type: string
          mp:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          between:
            anyOf:
            - maxItems: 2
              minItems: 2
              prefixItems:
              - type: string
              - type: string
              type: array
            - type: 'null'
            default: null
          beyond:
            anyOf:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - type: 'null'
            default: null
          line:
            default: main
            maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          order:
            anyOf:
            - type: number
            - type: 'null'
            default: null
          number:
            default: ''
            maxLength: 60
            type: string
          control_point:
            default: ''
            maxLength: 60
            type: string
          siding_ft:
            anyOf:
            - maximum: 1000000
              minimum: 0
              type: integer
            - type: 'null'
            default: null
          symbols:
            default: []
            items:
              maxLength: 60
              type: string
            type: array
          printed_miles_to_next:
            anyOf:
            - type: number
            - type: 'null'
            default: null
          junctions:
            default: []
            items:
              $ref: '#/components/schemas/Junction'
            type: array
          text:
            default: ''
            maxLength: 100000
            type: string
          starts:
            type: string
            format: date-time
            description: If later than its bulletin.
          ends:
            type: string
            format: date-time
        additionalProperties: false
        required:
        - name
        - key
        - scope
        - temporary
        - bulletin
        - scope_slug
      - type: object
        properties:
          key:
            type: string
            description: The same in every version of it, and unique within its scope.
          scope:
            type: string
            enum:
            - railroad
            - division
            - subdivision
            - rulebook
          temporary:
            type: boolean
          bulletin:
            $ref: '#/components/schemas/Source'
          mph:
            anyOf:
            - type: integer
            - type: 'null'
            description: Null where it has no figure, which is never no limit.
          scope_slug:
            type: string
            description: Of its subdivision, division or rulebook.
          under:
            default: ''
            maxLength: 60
            type: string
          source_note:
            default: ''
            maxLength: 100000
            type: string
          line:
            anyOf:
            - maxLength: 60
              pattern: ^[a-z0-9][a-z0-9_-]*$
              type: string
            - type: 'null'
            default: null
          mp:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          from:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          to:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          station:
            default: ''
            maxLength: 300
            type: string
          from_station:
            default: ''
            maxLength: 300
            type: string
          to_station:
            default: ''
            maxLength: 300
            type: string
          place:
            default: ''
            maxLength: 300
            type: string
          somewhere:
            default: false
            type: boolean
          direction:
            anyOf:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - type: 'null'
            default: null
          track:
            default: ''
            maxLength: 60
            type: string
          named_speed:
            default: ''
            maxLength: 60
            type: string
          prohibited:
            default: false
            type: boolean
          work_limits:
            default: false
            type: boolean
          no_figure:
            default: false
            type: boolean
          train:
            anyOf:
            - enum:
              - freight
              - passenger
              type: string
            - type: 'null'
            default: null
          head_end_only:
            default: false
            type: boolean
          when:
            default: []
            items:
              $ref: '#/components/schemas/Condition'
            type: array
          unless:
            default: []
            items:
              $ref: '#/components/schemas/Condition'
            type: array
          name:
            default: ''
            maxLength: 300
            type: string
          text:
            default: ''
            maxLength: 100000
            type: string
          flag_mp:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          in_charge:
            default: ''
            maxLength: 300
            type: string
          stop:
            default: false
            type: boolean
          starts:
            type: string
            format: date-time
            description: If later than its bulletin.
          ends:
            type: string
            format: date-time
          other_track:
            type: boolean
            description: 'In the answer for a train: it is on a track other than its
              own.'
        additionalProperties: false
        required:
        - key
        - scope
        - temporary
        - bulletin
        - mph
        - scope_slug
      - type: object
        properties:
          type:
            enum:
            - ctc
            - twc
            - abs
            - dtc
            - apb
            - train_order
            - yard_limits
            - restricted_limits
            - main_tracks
            - track_class
            - excepted
            - foreign
            - other
            type: string
          key:
            type: string
            description: The same in every version of it, and unique within its scope.
          scope:
            type: string
            enum:
            - railroad
            - division
            - subdivision
            - rulebook
          temporary:
            type: boolean
          bulletin:
            $ref: '#/components/schemas/Source'
          scope_slug:
            type: string
            description: Of its subdivision, division or rulebook.
          under:
            default: ''
            maxLength: 60
            type: string
          source_note:
            default: ''
            maxLength: 100000
            type: string
          line:
            anyOf:
            - maxLength: 60
              pattern: ^[a-z0-9][a-z0-9_-]*$
              type: string
            - type: 'null'
            default: null
          mp:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          from:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          to:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          station:
            default: ''
            maxLength: 300
            type: string
          from_station:
            default: ''
            maxLength: 300
            type: string
          to_station:
            default: ''
            maxLength: 300
            type: string
          place:
            default: ''
            maxLength: 300
            type: string
          somewhere:
            default: false
            type: boolean
          direction:
            anyOf:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - type: 'null'
            default: null
          track:
            default: ''
            maxLength: 60
            type: string
          name:
            default: ''
            maxLength: 300
            type: string
          track_class:
            anyOf:
            - ge: 1
              le: 9
              maximum: 1000000
              minimum: 0
              type: integer
            - type: 'null'
            default: null
          tracks:
            default: []
            items:
              maxLength: 60
              type: string
            type: array
          owner:
            default: ''
            maxLength: 300
            type: string
          rulebook:
            anyOf:
            - maxLength: 121
              pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
              type: string
            - type: 'null'
            default: null
          text:
            default: ''
            maxLength: 100000
            type: string
          starts:
            type: string
            format: date-time
            description: If later than its bulletin.
          ends:
            type: string
            format: date-time
        additionalProperties: false
        required:
        - type
        - key
        - scope
        - temporary
        - bulletin
        - scope_slug
      - type: object
        properties:
          type:
            enum:
            - detector
            - spring_switch
            - close_clearance
            - crossing
            - interlocking
            - drawbridge
            - derail
            - business_track
            - industrial_lead
            - protected_signal
            - speed_sign
            - other
            type: string
          key:
            type: string
            description: The same in every version of it, and unique within its scope.
          scope:
            type: string
            enum:
            - railroad
            - division
            - subdivision
            - rulebook
          temporary:
            type: boolean
          bulletin:
            $ref: '#/components/schemas/Source'
          scope_slug:
            type: string
            description: Of its subdivision, division or rulebook.
          under:
            default: ''
            maxLength: 60
            type: string
          source_note:
            default: ''
            maxLength: 100000
            type: string
          line:
            anyOf:
            - maxLength: 60
              pattern: ^[a-z0-9][a-z0-9_-]*$
              type: string
            - type: 'null'
            default: null
          mp:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          from:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          to:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          station:
            default: ''
            maxLength: 300
            type: string
          from_station:
            default: ''
            maxLength: 300
            type: string
          to_station:
            default: ''
            maxLength: 300
            type: string
          place:
            default: ''
            maxLength: 300
            type: string
          somewhere:
            default: false
            type: boolean
          direction:
            anyOf:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - type: 'null'
            default: null
          track:
            default: ''
            maxLength: 60
            type: string
          name:
            default: ''
            maxLength: 300
            type: string
          symbol:
            default: ''
            maxLength: 60
            type: string
          number:
            default: ''
            maxLength: 60
            type: string
          text:
            default: ''
            maxLength: 100000
            type: string
          starts:
            type: string
            format: date-time
            description: If later than its bulletin.
          ends:
            type: string
            format: date-time
        additionalProperties: false
        required:
        - type
        - key
        - scope
        - temporary
        - bulletin
        - scope_slug
      - type: object
        properties:
          key:
            type: string
            description: The same in every version of it, and unique within its scope.
          scope:
            type: string
            enum:
            - railroad
            - division
            - subdivision
            - rulebook
          temporary:
            type: boolean
          bulletin:
            $ref: '#/components/schemas/Source'
          scope_slug:
            type: string
            description: Of its subdivision, division or rulebook.
          under:
            default: ''
            maxLength: 60
            type: string
          source_note:
            default: ''
            maxLength: 100000
            type: string
          line:
            anyOf:
            - maxLength: 60
              pattern: ^[a-z0-9][a-z0-9_-]*$
              type: string
            - type: 'null'
            default: null
          mp:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          from:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          to:
            anyOf:
            - type: string
            - type: 'null'
            default: null
          station:
            default: ''
            maxLength: 300
            type: string
          from_station:
            default: ''
            maxLength: 300
            type: string
          to_station:
            default: ''
            maxLength: 300
            type: string
          place:
            default: ''
            maxLength: 300
            type: string
          somewhere:
            default: false
            type: boolean
          direction:
            anyOf:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - type: 'null'
            default: null
          track:
            default: ''
            maxLength: 60
            type: string
          type:
            default: instruction
            enum:
            - instruction
            - rule
            - amendment
            - definition
            - signal
            - sign
            type: string
          number:
            default: ''
            maxLength: 60
            type: string
          title:
            default: ''
            maxLength: 300
            type: string
          text:
            default: ''
            maxLength: 100000
            type: string
          amends:
            default: []
            items:
              maxLength: 60
              type: string
            type: array
          action:
            anyOf:
            - enum:
              - replaces
              - adds
              - changes
              - deletes
              type: string
            - type: 'null'
            default: null
          part:
            default: ''
            maxLength: 300
            type: string
          rulebook:
            anyOf:
            - maxLength: 121
              pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
              type: string
            - type: 'null'
            default: null
          equipment:
            default: []
            items:
              maxLength: 60
              type: string
            type: array
          aspects:
            default: []
            items:
              $ref: '#/components/schemas/Aspect'
            type: array
          order:
            anyOf:
            - type: number
            - type: 'null'
            default: null
          needs_review:
            default: false
            type: boolean
          starts:
            type: string
            format: date-time
            description: If later than its bulletin.
          ends:
            type: string
            format: date-time
        additionalProperties: false
        required:
        - key
        - scope
        - temporary
        - bulletin
        - scope_slug
      description: An entry, and whose it is.
    PlacedRule:
      type: object
      properties:
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        scope_slug:
          type: string
          description: Of its subdivision, division or rulebook.
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        type:
          default: instruction
          enum:
          - instruction
          - rule
          - amendment
          - definition
          - signal
          - sign
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        title:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        amends:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        action:
          anyOf:
          - enum:
            - replaces
            - adds
            - changes
            - deletes
            type: string
          - type: 'null'
          default: null
        part:
          default: ''
          maxLength: 300
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        equipment:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        aspects:
          default: []
          items:
            $ref: '#/components/schemas/Aspect'
          type: array
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        needs_review:
          default: false
          type: boolean
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - key
      - scope
      - temporary
      - bulletin
      - scope_slug
      description: A rule, and whose it is.
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Finding'
        routes:
          type: array
          items:
            type: object
            properties:
              via:
                type: string
              words:
                type: string
              miles:
                anyOf:
                - type: number
                - type: 'null'
            additionalProperties: false
            required:
            - via
            - words
            - miles
      additionalProperties: false
      required:
      - type
      - title
      - status
      - detail
      - errors
      description: An error, as RFC 9457 has it.
      examples:
      - type: about:blank
        title: Bad Request
        status: 400
        detail: 'limit: this is given more than once'
        errors:
        - code: invalid
          severity: error
          message: this is given more than once
          field: limit
    Profile:
      type: object
      properties:
        subdivision:
          type: string
        line:
          type: string
        direction:
          type: string
        segments:
          type: array
          items:
            $ref: '#/components/schemas/Segment'
        check:
          type: array
          items:
            $ref: '#/components/schemas/Check'
        by:
          type: string
          enum:
          - milepost
          - station
        notes:
          type: array
          items:
            type: string
        other_tracks:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
          description: On sidings, turnouts, yard tracks and other main tracks.
        accounting:
          type: array
          items:
            $ref: '#/components/schemas/Ruling'
          description: Given with `explain=true`.
      additionalProperties: false
      required:
      - subdivision
      - line
      - direction
      - segments
      - check
      - by
      - notes
      - other_tracks
      description: The speeds along a line in travel order, with equal neighbours
        merged.
      examples:
      - segments:
        - from: '10.0'
          to: '11.0'
          start_mile: 0
          end_mile: 1
          check_keys: []
          mph: 25
          governed_by:
          - key: curve
            from: '10.0'
            to: '11.0'
            mph: 25
            scope: subdivision
            temporary: false
            bulletin:
              id: 1
              kind: timetable
              number: '1'
              label: Timetable No. 1
              effective: '2024-01-08T00:01:00-06:00'
        check: []
        subdivision: hill
        line: main
        direction: west
        by: milepost
        notes: []
        other_tracks: []
    Publication:
      type: object
      properties:
        id:
          type: string
          format: uuid
        serial:
          type: integer
        action:
          type: string
          enum:
          - publish
          - void
        at:
          type: string
          format: date-time
        line:
          anyOf:
          - type: integer
          - type: 'null'
          description: The line voided, if it was not the whole.
        reason:
          type: string
        by:
          type: string
          description: Names are told only to the railroad's own.
        approved_by:
          anyOf:
          - type: string
          - type: 'null'
      additionalProperties: false
      required:
      - id
      - serial
      - action
      - at
      - line
      - reason
      description: One act on the record.
    Railroad:
      type: object
      properties:
        slug:
          type: string
        name:
          type: string
        time_zone:
          type: string
        public:
          type: boolean
        notice:
          type: string
          description: To be shown with anything from this railroad.
        needs_approval:
          type: boolean
          description: A second person must approve easing a restriction.
      additionalProperties: false
      required:
      - slug
      - name
      - time_zone
      - public
      - notice
      - needs_approval
      examples:
      - slug: demo
        name: Demo Lines
        time_zone: America/Chicago
        public: true
        notice: ''
        needs_approval: false
    RailroadShape:
      additionalProperties: false
      properties:
        slug:
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        time_zone:
          default: ''
          maxLength: 60
          type: string
        public:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
        notice:
          default: ''
          maxLength: 300
          type: string
      required:
      - slug
      type: object
    Reason:
      additionalProperties: false
      properties:
        reason:
          default: ''
          maxLength: 100000
          type: string
      type: object
      examples:
      - reason: Curve realigned
    RegisteredBulletin:
      type: object
      properties:
        id:
          type: integer
        label:
          type: string
        kind:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        form:
          anyOf:
          - type: string
            enum:
            - A
            - B
            - C
          - type: 'null'
        number:
          type: string
          description: Given at publication.
        title:
          type: string
        text:
          type: string
        effective:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: 'Null in a draft: when it is published.'
        expires:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        issued:
          anyOf:
          - type: string
            format: date
          - type: 'null'
        supersedes:
          type: string
        source_note:
          type: string
        example:
          type: boolean
          description: It is made up, and must be shown as such.
        published_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
        covers:
          type: array
          items:
            type: object
            properties:
              kind:
                type: string
                enum:
                - railroad
                - division
                - subdivision
                - rulebook
              slug:
                type: string
              division:
                anyOf:
                - type: string
                - type: 'null'
            additionalProperties: false
            required:
            - kind
            - slug
            - division
        status:
          type: string
          enum:
          - pending
          - in_force
          - expired
          - incorporated
          - superseded
          - void
          - withdrawn
        publication:
          $ref: '#/components/schemas/Publication'
        voids:
          type: array
          items:
            $ref: '#/components/schemas/Publication'
      additionalProperties: false
      required:
      - id
      - label
      - kind
      - form
      - number
      - title
      - text
      - effective
      - expires
      - issued
      - supersedes
      - source_note
      - example
      - published_at
      - covers
      - status
      - publication
      - voids
      examples:
      - id: 7
        kind: track_bulletin
        form: A
        number: '4'
        label: Track Bulletin No. 4 (Form A)
        effective: '2024-06-03T12:00:00-05:00'
        title: ''
        text: ''
        supersedes: ''
        source_note: ''
        expires: null
        issued: null
        example: false
        published_at: '2024-06-03T12:00:00-05:00'
        covers:
        - kind: subdivision
          slug: hill
          division: north
        status: in_force
        publication:
          id: 0b6f1c0e-5a55-4c57-9d0e-3f1f6f0a7c21
          serial: 9
          action: publish
          at: '2024-06-03T12:00:00-05:00'
          line: null
          reason: ''
        voids: []
    Restriction:
      type: object
      properties:
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        mph:
          anyOf:
          - type: integer
          - type: 'null'
          description: Null where it has no figure, which is never no limit.
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        named_speed:
          default: ''
          maxLength: 60
          type: string
        prohibited:
          default: false
          type: boolean
        work_limits:
          default: false
          type: boolean
        no_figure:
          default: false
          type: boolean
        train:
          anyOf:
          - enum:
            - freight
            - passenger
            type: string
          - type: 'null'
          default: null
        head_end_only:
          default: false
          type: boolean
        when:
          default: []
          items:
            $ref: '#/components/schemas/Condition'
          type: array
        unless:
          default: []
          items:
            $ref: '#/components/schemas/Condition'
          type: array
        name:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        flag_mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        in_charge:
          default: ''
          maxLength: 300
          type: string
        stop:
          default: false
          type: boolean
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
        other_track:
          type: boolean
          description: 'In the answer for a train: it is on a track other than its
            own.'
      additionalProperties: false
      required:
      - key
      - scope
      - temporary
      - bulletin
      - mph
      description: A speed, a named speed, a prohibition or work limits. A field at
        its default is left out.
      examples:
      - key: maximum
        from: '0.0'
        to: '15.0'
        mph: 49
        scope: subdivision
        temporary: false
        bulletin:
          id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
    Rule:
      type: object
      properties:
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        type:
          default: instruction
          enum:
          - instruction
          - rule
          - amendment
          - definition
          - signal
          - sign
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        title:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        amends:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        action:
          anyOf:
          - enum:
            - replaces
            - adds
            - changes
            - deletes
            type: string
          - type: 'null'
          default: null
        part:
          default: ''
          maxLength: 300
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        equipment:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        aspects:
          default: []
          items:
            $ref: '#/components/schemas/Aspect'
          type: array
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        needs_review:
          default: false
          type: boolean
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - key
      - scope
      - temporary
      - bulletin
      description: A rule or a special instruction, in Markdown. A field at its default
        is left out.
      examples:
      - key: snow
        number: SI-14
        text: Raise the flanger blades.
        scope: subdivision
        temporary: false
        bulletin:
          id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
    Rulebook:
      type: object
      properties:
        name:
          type: string
          description: '`slug`, or `railroad/slug` if it is adopted.'
        title:
          type: string
        governs:
          type: boolean
          description: Whether it is the railroad's book, foreign track aside.
        readable:
          type: boolean
          description: False if its railroad is no longer public.
      additionalProperties: false
      required:
      - name
      - title
      - governs
      - readable
      examples:
      - name: code
        title: Operating Rules
        governs: true
        readable: true
    Ruling:
      type: object
      properties:
        key:
          type: string
        kind:
          type: string
        scope:
          type: string
        subdivision:
          type: string
        outcome:
          type: string
          enum:
          - governs
          - check
          - information
          - set_aside
        ground:
          type: string
          enum:
          - unsettled
          - lowest
          - not_lowest
          - outside_hours
          - other_track
          - passed
          - equipment
          - general
          - other_trains
          - other_class
          - other_direction
          - off_route
        reason:
          type: string
      additionalProperties: false
      required:
      - key
      - kind
      - scope
      - subdivision
      - outcome
      - ground
      - reason
      description: Where one entry on the train's track has ended up, and why.
    Run:
      type: object
      properties:
        from:
          type: string
        to:
          type: string
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        prefix:
          default: ''
          pattern: ^[A-Za-z]{0,4}$
          type: string
        suffix:
          default: ''
          pattern: ^[A-Za-z]{0,4}$
          type: string
        line:
          default: main
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - from
      - to
      - key
      - scope
      - temporary
      - bulletin
      description: A stretch of continuous mileposts. A field at its default is left
        out.
      examples:
      - key: line
        from: '0.0'
        to: '15.0'
        scope: subdivision
        temporary: false
        bulletin:
          id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
    Scope:
      type: object
      properties:
        kind:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        slug:
          type: string
      additionalProperties: false
      required:
      - kind
      - slug
      description: What a key belongs to.
    SearchResults:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Hit'
        next:
          anyOf:
          - type: string
            format: uri
          - type: 'null'
          description: The next page, if any.
        read_as:
          anyOf:
          - type: string
          - type: 'null'
          description: The words, if their spelling was corrected.
        partial:
          type: boolean
          description: Nothing has every word, so these lack some.
        capped:
          type: boolean
          description: 'Too many match to list them all: add a word.'
        missing:
          type: array
          items:
            type: string
          description: The words asked for that no result on this page has.
        suggestions:
          type: array
          items:
            type: string
          description: Other searches to try, if this one found little.
      additionalProperties: false
      required:
      - results
      - next
      - read_as
      - partial
      - capped
      - missing
      - suggestions
      description: Best first.
      examples:
      - results: []
        next: null
        read_as: null
        partial: false
        capped: false
        missing: []
        suggestions: []
    Segment:
      type: object
      properties:
        from:
          type: string
          description: A milepost; in station order, a station.
        to:
          type: string
          description: A milepost; in station order, a station.
        start_mile:
          anyOf:
          - type: number
          - type: 'null'
          description: Miles run. Null in station order.
        end_mile:
          anyOf:
          - type: number
          - type: 'null'
          description: Miles run. Null in station order.
        mph:
          anyOf:
          - type: integer
          - type: 'null'
          description: 0 is prohibited. Null is none on record, never no limit.
        governed_by:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
        check_keys:
          type: array
          items:
            type: string
          description: The keys of those under `check` that are here.
      additionalProperties: false
      required:
      - from
      - to
      - start_mile
      - end_mile
      - mph
      - governed_by
      - check_keys
      description: A stretch over which the head end has one speed.
    Signal:
      type: object
      properties:
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        scope_slug:
          type: string
          description: Of its subdivision, division or rulebook.
        book:
          anyOf:
          - type: string
          - type: 'null'
          description: Null where no bulletin has named the book.
        drawings:
          type: array
          items:
            type: object
            properties:
              words:
                type: string
              svg:
                type: string
            additionalProperties: false
            required:
            - words
            - svg
          description: One an aspect.
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        type:
          default: instruction
          enum:
          - instruction
          - rule
          - amendment
          - definition
          - signal
          - sign
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        title:
          default: ''
          maxLength: 300
          type: string
        text:
          default: ''
          maxLength: 100000
          type: string
        amends:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        action:
          anyOf:
          - enum:
            - replaces
            - adds
            - changes
            - deletes
            type: string
          - type: 'null'
          default: null
        part:
          default: ''
          maxLength: 300
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        equipment:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        aspects:
          default: []
          items:
            $ref: '#/components/schemas/Aspect'
          type: array
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        needs_review:
          default: false
          type: boolean
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - key
      - scope
      - temporary
      - bulletin
      - scope_slug
      - book
      - drawings
    Source:
      type: object
      properties:
        id:
          type: integer
        kind:
          type: string
          enum:
          - timetable
          - general_order
          - track_bulletin
          - notice
        number:
          type: string
        label:
          type: string
        effective:
          type: string
          format: date-time
        form:
          type: string
          enum:
          - A
          - B
          - C
        expires:
          type: string
          format: date-time
        example:
          type: boolean
      additionalProperties: false
      required:
      - id
      - kind
      - number
      - label
      - effective
      description: The bulletin that an entry came from.
    Speed:
      type: object
      properties:
        subdivision:
          type: string
        line:
          type: string
        direction:
          type: string
        other_tracks:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
          description: On sidings, turnouts, yard tracks and other main tracks.
        mph:
          anyOf:
          - type: integer
          - type: 'null'
          description: 0 is prohibited. Null is none on record, never no limit.
        governed_by:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
        check:
          type: array
          items:
            $ref: '#/components/schemas/Check'
        mp:
          anyOf:
          - type: string
          - type: 'null'
        place:
          type: string
        rear_unknown:
          type: boolean
          description: The train may reach back past a junction, or past the end of
            this line.
        accounting:
          type: array
          items:
            $ref: '#/components/schemas/Ruling'
          description: Given with `explain=true`.
      additionalProperties: false
      required:
      - subdivision
      - line
      - direction
      - other_tracks
      - mph
      - governed_by
      - check
      - mp
      - place
      - rear_unknown
      description: What governs with the head end at one point.
      examples:
      - mph: 25
        governed_by:
        - key: curve
          from: '10.0'
          to: '11.0'
          mph: 25
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        check: []
        subdivision: hill
        line: main
        direction: west
        mp: '10.5'
        place: 4.5 miles east of Birch
        rear_unknown: false
        other_tracks: []
    Station:
      type: object
      properties:
        name:
          maxLength: 300
          minLength: 1
          type: string
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        between:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - type: string
            - type: string
            type: array
          - type: 'null'
          default: null
        beyond:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        line:
          default: main
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        number:
          default: ''
          maxLength: 60
          type: string
        control_point:
          default: ''
          maxLength: 60
          type: string
        siding_ft:
          anyOf:
          - maximum: 1000000
            minimum: 0
            type: integer
          - type: 'null'
          default: null
        symbols:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        printed_miles_to_next:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        junctions:
          default: []
          items:
            $ref: '#/components/schemas/Junction'
          type: array
        text:
          default: ''
          maxLength: 100000
          type: string
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - name
      - key
      - scope
      - temporary
      - bulletin
      description: A station. A field at its default is left out.
    Stop:
      type: object
      properties:
        name:
          maxLength: 300
          minLength: 1
          type: string
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        mp:
          anyOf:
          - type: string
          - type: 'null'
        miles_to_next:
          anyOf:
          - type: number
          - type: 'null'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        between:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - type: string
            - type: string
            type: array
          - type: 'null'
          default: null
        beyond:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        line:
          default: main
          maxLength: 60
          pattern: ^[a-z0-9][a-z0-9_-]*$
          type: string
        order:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        number:
          default: ''
          maxLength: 60
          type: string
        control_point:
          default: ''
          maxLength: 60
          type: string
        siding_ft:
          anyOf:
          - maximum: 1000000
            minimum: 0
            type: integer
          - type: 'null'
          default: null
        symbols:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        printed_miles_to_next:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        junctions:
          default: []
          items:
            $ref: '#/components/schemas/Junction'
          type: array
        text:
          default: ''
          maxLength: 100000
          type: string
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - name
      - key
      - scope
      - temporary
      - bulletin
      - mp
      - miles_to_next
      description: A station in its place on the line. One with `beyond` is past an
        end of it, and listed last.
      examples:
      - key: alder
        name: Alder
        mp: '0.0'
        miles_to_next: 15.0
        scope: subdivision
        temporary: false
        bulletin:
          id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
    Subdivision:
      type: object
      properties:
        railroad:
          type: string
        slug:
          type: string
        name:
          type: string
        division:
          anyOf:
          - type: string
          - type: 'null'
        time_zone:
          type: string
        lines:
          type: object
          additionalProperties:
            type: object
            properties:
              name:
                type: string
              directions:
                type: array
                items:
                  type: string
              length_miles:
                anyOf:
                - type: number
                - type: 'null'
            additionalProperties: false
            required:
            - name
            - directions
            - length_miles
          description: By slug.
        bulletin:
          $ref: '#/components/schemas/Source'
          description: Where its name and other facts came from.
        length_miles:
          anyOf:
          - type: number
          - type: 'null'
          description: Of the main line.
        valid_until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          description: When it next changes by the clock. A publication may come sooner.
        mileposts:
          type: array
          items:
            $ref: '#/components/schemas/Run'
        stations:
          type: array
          items:
            $ref: '#/components/schemas/Stop'
        restrictions:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
        territories:
          type: array
          items:
            $ref: '#/components/schemas/Territory'
        features:
          type: array
          items:
            $ref: '#/components/schemas/Feature'
        rules:
          type: array
          items:
            $ref: '#/components/schemas/Rule'
        bulletins:
          type: array
          items:
            $ref: '#/components/schemas/Heading'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        number:
          default: ''
          maxLength: 60
          type: string
        directions:
          anyOf:
          - maxItems: 2
            minItems: 2
            prefixItems:
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            - pattern: ^[A-Za-z]{1,20}$
              type: string
            type: array
          - type: 'null'
          default: null
        radio:
          default: []
          items:
            maxLength: 300
            type: string
          type: array
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        legend:
          additionalProperties:
            maxLength: 300
            type: string
          propertyNames:
            maxLength: 60
          type: object
        equipment:
          patternProperties:
            ^[a-z0-9][a-z0-9_-]*$:
              maxLength: 300
              type: string
          propertyNames:
            maxLength: 60
          type: object
        printed_length_miles:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        text:
          default: ''
          maxLength: 100000
          type: string
      additionalProperties: false
      required:
      - railroad
      - slug
      - name
      - division
      - time_zone
      - lines
      - bulletin
      - length_miles
      - valid_until
      - mileposts
      - stations
      - restrictions
      - territories
      - features
      - rules
      - bulletins
      description: All that is in force on a subdivision, with its division's and
        its railroad's entries.
      examples:
      - railroad: demo
        slug: hill
        name: Hill Subdivision
        division: north
        directions:
        - west
        - east
        time_zone: America/Chicago
        lines:
          main:
            name: Main line
            directions:
            - west
            - east
            length_miles: 15.0
        bulletin:
          id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
        length_miles: 15.0
        valid_until: null
        mileposts:
        - key: line
          from: '0.0'
          to: '15.0'
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        stations:
        - key: alder
          name: Alder
          mp: '0.0'
          miles_to_next: 15.0
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        - key: birch
          name: Birch
          mp: '15.0'
          miles_to_next: null
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        restrictions:
        - key: maximum
          from: '0.0'
          to: '15.0'
          mph: 49
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        territories:
        - key: twc
          type: twc
          from: '0.0'
          to: '15.0'
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        features:
        - key: detector
          type: detector
          mp: '12.0'
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        rules:
        - key: snow
          number: SI-14
          text: Raise the flanger blades.
          scope: subdivision
          temporary: false
          bulletin:
            id: 1
            kind: timetable
            number: '1'
            label: Timetable No. 1
            effective: '2024-01-08T00:01:00-06:00'
        bulletins:
        - id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
          title: ''
          text: ''
          published_at: '2024-01-02T09:00:00-06:00'
    SubdivisionListing:
      type: object
      properties:
        slug:
          type: string
        name:
          type: string
        number:
          type: string
        division:
          anyOf:
          - type: string
          - type: 'null'
      additionalProperties: false
      required:
      - slug
      - name
      - number
      - division
      examples:
      - slug: hill
        name: Hill Subdivision
        number: ''
        division: north
    TableExcerpt:
      type: object
      properties:
        lead:
          type: string
          description: The paragraph before the table.
        headings:
          type: array
          items:
            type: string
        rows:
          type: array
          items:
            type: array
            items:
              type: string
        row_count:
          type: integer
          description: Of the whole table.
        more:
          type: boolean
          description: 'Other rows match as well: they are in the hit''s `text`.'
      additionalProperties: false
      required:
      - lead
      - headings
      - rows
      - row_count
      - more
      description: Some rows of a table. Each string is HTML, as a hit's `snippet`
        is.
      examples:
      - lead: Set this many hand brakes.
        headings:
        - Place
        - Hand brakes
        rows:
        - - <mark>Summit</mark>
          - '10'
        row_count: 4
        more: false
    Territory:
      type: object
      properties:
        type:
          enum:
          - ctc
          - twc
          - abs
          - dtc
          - apb
          - train_order
          - yard_limits
          - restricted_limits
          - main_tracks
          - track_class
          - excepted
          - foreign
          - other
          type: string
        key:
          type: string
          description: The same in every version of it, and unique within its scope.
        scope:
          type: string
          enum:
          - railroad
          - division
          - subdivision
          - rulebook
        temporary:
          type: boolean
        bulletin:
          $ref: '#/components/schemas/Source'
        under:
          default: ''
          maxLength: 60
          type: string
        source_note:
          default: ''
          maxLength: 100000
          type: string
        line:
          anyOf:
          - maxLength: 60
            pattern: ^[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        mp:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        from:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        to:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        station:
          default: ''
          maxLength: 300
          type: string
        from_station:
          default: ''
          maxLength: 300
          type: string
        to_station:
          default: ''
          maxLength: 300
          type: string
        place:
          default: ''
          maxLength: 300
          type: string
        somewhere:
          default: false
          type: boolean
        direction:
          anyOf:
          - pattern: ^[A-Za-z]{1,20}$
            type: string
          - type: 'null'
          default: null
        track:
          default: ''
          maxLength: 60
          type: string
        name:
          default: ''
          maxLength: 300
          type: string
        track_class:
          anyOf:
          - ge: 1
            le: 9
            maximum: 1000000
            minimum: 0
            type: integer
          - type: 'null'
          default: null
        tracks:
          default: []
          items:
            maxLength: 60
            type: string
          type: array
        owner:
          default: ''
          maxLength: 300
          type: string
        rulebook:
          anyOf:
          - maxLength: 121
            pattern: ^([a-z0-9][a-z0-9_-]*/)?[a-z0-9][a-z0-9_-]*$
            type: string
          - type: 'null'
          default: null
        text:
          default: ''
          maxLength: 100000
          type: string
        starts:
          type: string
          format: date-time
          description: If later than its bulletin.
        ends:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - type
      - key
      - scope
      - temporary
      - bulletin
      description: How a stretch of track is operated. A field at its default is left
        out.
      examples:
      - key: twc
        type: twc
        from: '0.0'
        to: '15.0'
        scope: subdivision
        temporary: false
        bulletin:
          id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
    Trip:
      type: object
      properties:
        from:
          type: string
        to:
          type: string
        departure:
          type: string
          format: date-time
        look_ahead_until:
          type: string
          format: date-time
          description: At least 12 hours on, and twice the running time.
        train:
          type: object
          additionalProperties:
            type: string
        length_miles:
          anyOf:
          - type: number
          - type: 'null'
        legs:
          type: array
          items:
            type: object
            properties:
              subdivision:
                type: string
              line:
                type: string
              direction:
                type: string
              from:
                type: string
              to:
                type: string
              by:
                type: string
                enum:
                - milepost
                - station
            additionalProperties: false
            required:
            - subdivision
            - line
            - direction
            - from
            - to
            - by
        notes:
          type: array
          items:
            type: string
          description: What had to be assumed.
        editions:
          type: array
          items:
            $ref: '#/components/schemas/Source'
        prohibitions:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
          description: If there are any, the train may not run.
        bulletins:
          type: array
          items:
            type: object
            properties:
              id:
                type: integer
              kind:
                type: string
                enum:
                - timetable
                - general_order
                - track_bulletin
                - notice
              number:
                type: string
              label:
                type: string
              effective:
                type: string
                format: date-time
              title:
                type: string
              text:
                type: string
              published_at:
                anyOf:
                - type: string
                  format: date-time
                - type: 'null'
              entries:
                type: array
                items:
                  $ref: '#/components/schemas/Entry'
              form:
                type: string
                enum:
                - A
                - B
                - C
              expires:
                type: string
                format: date-time
              example:
                type: boolean
            additionalProperties: false
            required:
            - id
            - kind
            - number
            - label
            - effective
            - title
            - text
            - published_at
            - entries
        check:
          type: array
          items:
            $ref: '#/components/schemas/Check'
        upcoming:
          type: array
          items:
            $ref: '#/components/schemas/TripRow'
          description: What starts or ends by `look_ahead_until`.
        upcoming_bulletins:
          type: array
          items:
            $ref: '#/components/schemas/Heading'
          description: The orders and notices for every train that start by then.
        segments:
          type: array
          items:
            $ref: '#/components/schemas/Segment'
        rows:
          type: array
          items:
            $ref: '#/components/schemas/TripRow'
          description: All that the train passes, in travel order.
        unplaced:
          type: array
          items:
            $ref: '#/components/schemas/TripRow'
          description: What may be on the route, but has no place on record.
        other_tracks:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
          description: On sidings, turnouts, yard tracks and other main tracks.
        not_lowest:
          type: array
          items:
            $ref: '#/components/schemas/Restriction'
          description: Above another, or outside their hours.
        accounting:
          type: array
          items:
            $ref: '#/components/schemas/Ruling'
          description: Given with `explain=true`.
      additionalProperties: false
      required:
      - from
      - to
      - departure
      - look_ahead_until
      - train
      - length_miles
      - legs
      - notes
      - editions
      - prohibitions
      - bulletins
      - check
      - upcoming
      - upcoming_bulletins
      - segments
      - rows
      - unplaced
      - other_tracks
      - not_lowest
      description: All that applies to one train between two stations.
      examples:
      - from: Alder
        to: Birch
        departure: '2024-03-01T08:00:00-06:00'
        look_ahead_until: '2024-03-01T20:00:00-06:00'
        train:
          train: freight
        length_miles: 1
        legs:
        - subdivision: hill
          line: main
          direction: west
          from: Alder
          to: Birch
          by: milepost
        editions:
        - id: 1
          kind: timetable
          number: '1'
          label: Timetable No. 1
          effective: '2024-01-08T00:01:00-06:00'
        segments:
        - from: '10.0'
          to: '11.0'
          start_mile: 0
          end_mile: 1
          check_keys: []
          mph: 25
          governed_by:
          - key: curve
            from: '10.0'
            to: '11.0'
            mph: 25
            scope: subdivision
            temporary: false
            bulletin:
              id: 1
              kind: timetable
              number: '1'
              label: Timetable No. 1
              effective: '2024-01-08T00:01:00-06:00'
        notes: []
        prohibitions: []
        bulletins: []
        check: []
        upcoming: []
        rows: []
        unplaced: []
        other_tracks: []
        not_lowest: []
        upcoming_bulletins: []
    TripRow:
      type: object
      properties:
        kind:
          type: string
          enum:
          - leg
          - equation
          - station
          - territory_ends
          - territory
          - speed
          - restriction
          - work_limits
          - check
          - starts
          - ends
          - feature
          - instruction
        subdivision:
          type: string
        line:
          type: string
        mp:
          anyOf:
          - type: string
          - type: 'null'
        place:
          type: string
        title:
          type: string
        details:
          type: array
          items:
            type: string
        mph:
          anyOf:
          - type: integer
          - type: 'null'
        temporary:
          type: boolean
        entries:
          type: array
          items:
            $ref: '#/components/schemas/Entry'
        drop_mph:
          type: integer
          description: Given where the speed falls by more than 20 mph.
        at:
          type: string
          format: date-time
          description: When it starts or ends.
        reason:
          type: string
        needs:
          type: array
          items:
            type: string
            enum:
            - length_ft
            - cars
            - tons
            - tpob
            - tons_per_db_axle
            - heaviest_car_tons
            - power_axles
            - db_axles
            - against_current
            - high_strength_couplers
            - equipment
            - engine
            - helper_epa
          description: The facts about the train that would settle it.
        other_track:
          type: boolean
          description: 'In the answer for a train: it is on a track other than its
            own.'
      additionalProperties: false
      required:
      - kind
      - subdivision
      - line
      - mp
      - place
      - title
      - details
      - mph
      - temporary
      - entries
      description: One line of a trip sheet, in the words of the page.
    VoidRequest:
      type: object
      properties:
        status:
          type: string
          enum:
          - awaiting_approval
        line:
          anyOf:
          - type: integer
          - type: 'null'
        reason:
          type: string
        asked_by:
          type: string
        asked_at:
          type: string
          format: date-time
      additionalProperties: false
      required:
      - status
      - line
      - reason
      - asked_by
      - asked_at
      description: A void that waits for a second person. The restriction is still
        in force.
      examples:
      - status: awaiting_approval
        line: 31
        reason: Rail replaced
        asked_by: Geometry car (system)
        asked_at: '2024-06-03T16:20:00-05:00'
  responses:
    Problem400:
      description: A parameter, a header or the body is wrong. `errors` names it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem401:
      description: The token is missing, unknown, expired or revoked.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem403:
      description: The token, or its holder's role, does not allow this.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem404:
      description: There is no such thing that you may read, or no timetable is in
        effect at that moment.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem409:
      description: The record stands in the way. `errors` says how.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem410:
      description: The record no longer holds this cursor. Read the feed again from
        its start.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem412:
      description: The draft has changed since you read it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem413:
      description: The body is too large.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem415:
      description: The body is neither JSON nor YAML.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem422:
      description: This `Idempotency-Key` was used for a different request.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem428:
      description: '`If-Match` is needed.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem429:
      description: Too many requests. Wait for `Retry-After` seconds.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem503:
      description: The database cannot be reached. That never means that there are
        no restrictions.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    token:
      type: http
      scheme: bearer
tags:
- name: railroads
- name: subdivisions
- name: speeds
- name: bulletins
- name: feed
- name: rules
