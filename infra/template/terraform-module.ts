import { ZIP_FOLDER } from './zip-synthesizer.ts';

/** Begins the module, and tells it from a user's own file of the same name. */
export const MODULE_MARK = '# Written by "baler template"';

export const TEMPLATE_FILE = 'template.json';
export const MODULE_FILE = 'baler.tf';

/** The module describes no resource of the stack, so that the construct stays their only home. */
export function terraformModule(stackName: string): string {
  return `${MODULE_MARK}, which overwrites it. Uploads the files beside it, and creates the stack.

terraform {
  required_providers {
    aws = {
      source  = "hashicorp/aws"
      version = ">= 5.0"
    }
  }
}

variable "asset_bucket" {
  description = "An existing bucket in the stack's region, for the template and the Lambdas' zips."
  type        = string
}

variable "iam_role_arn" {
  description = "A role for CloudFormation to act as, in place of the caller."
  type        = string
  default     = null
}

variable "tags" {
  description = "Tags for the stack, which CloudFormation passes on to its resources."
  type        = map(string)
  default     = {}
}

locals {
  # Each stack has its own copies, so that destroying one takes nothing from another.
  prefix   = "baler/${stackName}/"
  template = "\${path.module}/${TEMPLATE_FILE}"
}

data "aws_s3_bucket" "assets" {
  bucket = var.asset_bucket
}

resource "aws_s3_object" "lambda" {
  for_each = fileset(path.module, "${ZIP_FOLDER}/*.zip")
  bucket   = var.asset_bucket
  key      = "\${local.prefix}\${each.value}"
  source   = "\${path.module}/\${each.value}"

  # A failed update rolls back to the old zips, so they must outlast it.
  lifecycle {
    create_before_destroy = true
  }
}

# The stack is updated only when its template's URL changes, so the key holds the hash.
resource "aws_s3_object" "template" {
  bucket = var.asset_bucket
  key    = "\${local.prefix}template-\${filesha256(local.template)}.json"
  source = local.template
}

resource "aws_cloudformation_stack" "baler" {
  name         = "${stackName}"
  template_url = "https://\${data.aws_s3_bucket.assets.bucket_regional_domain_name}/\${aws_s3_object.template.key}"
  capabilities = ["CAPABILITY_IAM"]
  iam_role_arn = var.iam_role_arn
  tags         = var.tags
  depends_on   = [aws_s3_object.lambda]

  parameters = {
    AssetBucket = var.asset_bucket
    AssetPrefix = local.prefix
  }
}

output "outputs" {
  description = "The stack's outputs, such as PackagerQueueUrl and SenderPolicyArn."
  value       = aws_cloudformation_stack.baler.outputs
}
`;
}
